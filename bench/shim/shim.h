// What each validating peer gives the benchmark. src/contender/validators.rs is the other side.
#pragma once

#include <cstddef>

class Peer {
public:
    virtual ~Peer() = default;
    // Whether one XML document is well-formed and valid.
    virtual bool accepts(const char* xml, std::size_t length) noexcept = 0;
};

extern "C" {
// Each compiles the schema in a file, or gives null.
Peer* libxml2_open(const char* schema) noexcept;
Peer* xerces_open(const char* schema) noexcept;

const char* libxml2_version() noexcept;
const char* xerces_version() noexcept;

bool peer_accepts(Peer* peer, const char* xml, std::size_t length) noexcept;
void peer_close(Peer* peer) noexcept;
}
