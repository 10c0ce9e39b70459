#include "midi/song/sysex_store.h"

namespace tutti::midi {
namespace {

bool holdsStart(const TrackEvent& packet) noexcept {
    return !packet.content.empty() && packet.content[0] == kStartOfSysEx;
}

/// An F7 packet usually continues a message, but may also carry one of its own.
bool opens(const TrackEvent& packet) noexcept {
    return packet.status == kStartOfSysEx || holdsStart(packet);
}

/// A packet's share of a message.
struct Piece {
    ByteView bytes;
    bool last;

    explicit Piece(const TrackEvent& packet) noexcept {
        const ByteView content = slice(packet.content, holdsStart(packet) ? 1 : 0);
        bytes = {content.begin(), std::ranges::find(content, kEndOfSysEx)};
        last = bytes.size() < content.size();
    }
};

bool isDamaged(ByteView message) noexcept {
    return std::ranges::any_of(message, isStatus);
}

}  // namespace

void SysExStore::add(const TrackEvent& packet, Repairs& repairs) {
    const Piece piece(packet);
    if (opens(packet)) {
        flush(repairs);
        if (piece.last) {
            if (isDamaged(piece.bytes)) {
                repairs.add(Repair::DamagedSysEx);
            }
            return;
        }
        open_ = Joined{nullptr, static_cast<std::uint32_t>(joinedBytes_.size()), 0};
    }
    if (!open_) {
        return;
    }
    joinedBytes_.insert(joinedBytes_.end(), piece.bytes.begin(), piece.bytes.end());
    open_->lastPacket = packet.content.data();
    open_->size += piece.bytes.size();
    if (piece.last) {
        close(repairs);
    }
}

void SysExStore::flush(Repairs& repairs) {
    if (open_) {
        repairs.add(Repair::UnendedSysEx);
        close(repairs);
    }
}

void SysExStore::close(Repairs& repairs) {
    if (isDamaged(slice(joinedBytes_, open_->offset))) {
        repairs.add(Repair::DamagedSysEx);
    } else if (open_->size > 0) {
        joined_.push_back(*open_);
    }
    open_.reset();
}

std::optional<ByteView> SysExStore::completedBy(const TrackEvent& packet) const noexcept {
    if (const Piece piece(packet); opens(packet) && piece.last) {
        return piece.bytes.empty() || isDamaged(piece.bytes) ? std::nullopt : std::optional(piece.bytes);
    }
    const auto found = std::ranges::lower_bound(joined_, packet.content.data(), {}, &Joined::lastPacket);
    if (found == joined_.end() || found->lastPacket != packet.content.data()) {
        return std::nullopt;
    }
    return slice(joinedBytes_, found->offset, found->size);
}

}  // namespace tutti::midi
