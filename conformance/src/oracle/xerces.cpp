// A C interface to Xerces-C: one parser for each schema, which reads nothing but what it is given.

#include <memory>
#include <xercesc/framework/MemBufInputSource.hpp>
#include <xercesc/sax2/DefaultHandler.hpp>
#include <xercesc/sax2/SAX2XMLReader.hpp>
#include <xercesc/sax2/XMLReaderFactory.hpp>

using namespace xercesc;

struct Xerces : DefaultHandler {
    std::unique_ptr<SAX2XMLReader> parser{XMLReaderFactory::createXMLReader()};
    bool failed = false;

    void error(const SAXParseException &) override { failed = true; }
    void fatalError(const SAXParseException &) override { failed = true; }

    template <typename Read> bool accepts(const XMLByte *bytes, size_t length, Read read) {
        failed = false;
        try {
            read(MemBufInputSource(bytes, length, "input"));
        } catch (...) {
            failed = true;
        }
        return !failed;
    }
};

extern "C" Xerces *xerces_new(const XMLByte *xsd, size_t length) {
    [[maybe_unused]] static const bool started = (XMLPlatformUtils::Initialize(), true);
    auto xerces = std::make_unique<Xerces>();
    auto &parser = *xerces->parser;
    parser.setErrorHandler(xerces.get());
    parser.setFeature(XMLUni::fgSAX2CoreValidation, true);
    parser.setFeature(XMLUni::fgXercesUseCachedGrammarInParse, true);
    parser.setFeature(XMLUni::fgXercesLoadSchema, false);
    parser.setFeature(XMLUni::fgXercesLoadExternalDTD, false);
    parser.setFeature(XMLUni::fgXercesDisableDefaultEntityResolution, true);
    auto load = [&](const InputSource &source) {
        xerces->failed |= !parser.loadGrammar(source, Grammar::SchemaGrammarType, true);
    };
    return xerces->accepts(xsd, length, load) ? xerces.release() : nullptr;
}

extern "C" bool xerces_accepts(Xerces *xerces, const XMLByte *xml, size_t length) {
    auto parse = [&](const InputSource &source) { xerces->parser->parse(source); };
    return xerces->accepts(xml, length, parse);
}

extern "C" void xerces_free(Xerces *xerces) { delete xerces; }
