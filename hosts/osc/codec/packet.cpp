#include "hosts/osc/codec/packet.h"

#include <utility>

namespace tutti::osc {

bool PacketReader::next() noexcept {
    for (std::size_t size = 0; !faulty_ && nextElement(size);) {
        bytes_ = {rest_.begin(), rest_.begin() + size};
        if (bytes_.starts_with(wire::kBundleMark)) {
            faulty_ = !openBundle(bytes_);
            continue;
        }
        rest_.remove_prefix(size);
        message_ = Message(bytes_);
        faulty_ = !message_;
        return !faulty_;
    }
    return false;
}

bool PacketReader::nextElement(std::size_t& size) noexcept {
    if (!std::exchange(started_, true)) {
        size = rest_.size();
        return true;
    }
    while (depth_ > 0 && rest_.data() == bundles_[depth_ - 1].end) {
        --depth_;
    }
    if (depth_ == 0) {
        return false;
    }
    // Bundles and elements are whole words, so there is room for the size.
    size = wire::load32(&rest_.front());
    rest_.remove_prefix(wire::kWord);
    faulty_ = size > static_cast<std::size_t>(bundles_[depth_ - 1].end - rest_.data());
    return !faulty_;
}

bool PacketReader::openBundle(std::string_view bundle) noexcept {
    if (bundle.size() < wire::kBundleHeader || bundle.size() % wire::kWord != 0 || depth_ == kMaxNesting) {
        return false;
    }
    const TimeTag outer = time();
    const TimeTag own{wire::load64(bundle.data() + wire::kBundleMark.size())};
    const bool later = outer.isImmediate() || (!own.isImmediate() && own.secondsAfter(outer) > 0);
    bundles_[depth_++] = {bundle.end(), later ? own : outer};
    rest_.remove_prefix(wire::kBundleHeader);
    return true;
}

bool PacketReader::isValid(std::string_view packet) noexcept {
    PacketReader reader(packet);
    while (reader.next()) {
    }
    return !reader.faulty_;
}

}  // namespace tutti::osc
