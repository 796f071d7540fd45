#include "shim.h"

bool peer_accepts(Peer* peer, const char* xml, std::size_t length) noexcept {
    return peer->accepts(xml, length);
}

void peer_close(Peer* peer) noexcept { delete peer; }
