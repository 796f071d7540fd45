// Xerces-C's SAX2 validation: one reader for all inputs, its grammars cached, and no content
// handler.

#include <memory>
#include <xercesc/framework/MemBufInputSource.hpp>
#include <xercesc/sax2/DefaultHandler.hpp>
#include <xercesc/sax2/SAX2XMLReader.hpp>
#include <xercesc/sax2/XMLReaderFactory.hpp>
#include <xercesc/util/PlatformUtils.hpp>
#include <xercesc/util/XMLUni.hpp>
#include <xercesc/validators/common/Grammar.hpp>

#include "shim.h"

namespace {

using namespace xercesc;

class Xerces final : public Peer, private DefaultHandler {
public:
    Xerces() : reader_(XMLReaderFactory::createXMLReader()) {
        // The scanner for schemas alone, which leaves out the work that DTDs need.
        reader_->setProperty(XMLUni::fgXercesScannerName,
                             const_cast<XMLCh*>(XMLUni::fgSGXMLScanner));
        reader_->setFeature(XMLUni::fgSAX2CoreValidation, true);
        reader_->setFeature(XMLUni::fgXercesDynamic, false);
        reader_->setFeature(XMLUni::fgXercesSchema, true);
        reader_->setFeature(XMLUni::fgXercesIdentityConstraintChecking, false);
        reader_->setErrorHandler(this);
    }

    bool load(const char* schema) {
        const Grammar* grammar = reader_->loadGrammar(schema, Grammar::SchemaGrammarType, true);
        reader_->setFeature(XMLUni::fgXercesUseCachedGrammarInParse, true);
        reader_->setFeature(XMLUni::fgXercesLoadSchema, false);
        return grammar != nullptr && is_valid_;
    }

    bool accepts(const char* xml, std::size_t length) noexcept override {
        is_valid_ = true;
        try {
            MemBufInputSource input(reinterpret_cast<const XMLByte*>(xml), length, "input");
            input.setCopyBufToStream(false);
            reader_->parse(input);
        } catch (...) {
            return false;
        }
        return is_valid_;
    }

private:
    void error(const SAXParseException&) override { is_valid_ = false; }
    void fatalError(const SAXParseException&) override { is_valid_ = false; }

    std::unique_ptr<SAX2XMLReader> reader_;
    bool is_valid_ = true;
};

}  // namespace

Peer* xerces_open(const char* schema) noexcept {
    try {
        XMLPlatformUtils::Initialize();
        auto peer = std::make_unique<Xerces>();
        return peer->load(schema) ? peer.release() : nullptr;
    } catch (...) {
        return nullptr;
    }
}

const char* xerces_version() noexcept { return XERCES_FULLVERSIONDOT; }
