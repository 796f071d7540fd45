// libxml2's streaming validation: SAX with no handlers and no tree, and one context for all inputs.

#include <libxml/xmlschemas.h>

#include <memory>
#include <new>
#include <string_view>

#include "shim.h"

namespace {

template <typename T>
using Owned = std::unique_ptr<T, void (*)(T*)>;

int read_more(void* context, char* buffer, int room) {
    auto& rest = *static_cast<std::string_view*>(context);
    const std::size_t length = rest.copy(buffer, static_cast<std::size_t>(room));
    rest.remove_prefix(length);
    return static_cast<int>(length);
}

void say_nothing(void*, const char*, ...) {}

class Libxml2 final : public Peer {
public:
    explicit Libxml2(xmlSchema* schema)
        : schema_(schema, xmlSchemaFree),
          context_(xmlSchemaNewValidCtxt(schema), xmlSchemaFreeValidCtxt) {
        xmlSchemaSetValidErrors(context_.get(), say_nothing, say_nothing, nullptr);
    }

    bool accepts(const char* xml, std::size_t length) noexcept override {
        std::string_view rest(xml, length);
        // The parser frees this buffer.
        auto* input =
            xmlParserInputBufferCreateIO(read_more, nullptr, &rest, XML_CHAR_ENCODING_NONE);
        return xmlSchemaValidateStream(context_.get(), input, XML_CHAR_ENCODING_NONE, nullptr,
                                       nullptr) == 0;
    }

private:
    Owned<xmlSchema> schema_;
    Owned<xmlSchemaValidCtxt> context_;
};

}  // namespace

Peer* libxml2_open(const char* schema) noexcept {
    const Owned<xmlSchemaParserCtxt> parser(xmlSchemaNewParserCtxt(schema),
                                            xmlSchemaFreeParserCtxt);
    xmlSchema* compiled = xmlSchemaParse(parser.get());
    return compiled == nullptr ? nullptr : new (std::nothrow) Libxml2(compiled);
}

const char* libxml2_version() noexcept { return LIBXML_DOTTED_VERSION; }
