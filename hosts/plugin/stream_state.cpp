#include "hosts/plugin/stream_state.h"

namespace tutti::plugin {

bool saveTo(Instance& instance, const ByteWriter& write) {
    const std::string text = encodeState(instance.save());
    for (std::string_view rest = text; !rest.empty();) {
        const std::int64_t written = write(rest.data(), rest.size());
        if (written <= 0) {
            return false;
        }
        rest.remove_prefix(std::min<std::size_t>(written, rest.size()));
    }
    return true;
}

bool restoreFrom(Instance& instance, const ByteReader& read) {
    try {
        std::string text;
        std::array<char, 4096> bytes{};
        for (std::int64_t count = 1; count != 0 && text.size() <= kMostStateBytes;) {
            count = read(bytes.data(), bytes.size());
            if (count < 0 || count > std::ssize(bytes)) {
                throw StateError("the host could not read it");
            }
            text.append(bytes.data(), count);
        }
        instance.restore(decodeState(text));
        return true;
    } catch (const StateError& error) {
        instance.banks().tell({std::string("cannot restore the saved state: ") + error.what(), true});
        return false;
    }
}

}  // namespace tutti::plugin
