// Properties of the codec on generated messages, with liblo as the second opinion.
#include <doctest/doctest.h>
#include <lo/lo.h>
#include <rapidcheck.h>

#include <memory>

#include "hosts/osc/codec/packet.h"
#include "tests/hosts/osc/packets.h"
#include "tests/support/property.h"

namespace tutti::osc {
namespace {

constexpr std::string_view kAllTypes = "ifsbhtdScrmTFNI";
/// liblo has no colours.
constexpr std::string_view kLibloTypes = "ifsbhtdScmTFNI";

std::size_t below(std::size_t limit) {
    return test::anyBelow(static_cast<int>(limit));
}

std::uint64_t anyWord() {
    return below(1 << 16) << 16 | below(1 << 16);
}

std::string anyBytes(int lowest) {
    std::string bytes(below(20), ' ');
    for (char& byte : bytes) {
        byte = static_cast<char>(lowest + below(256 - lowest));
    }
    return bytes;
}

struct Sample {
    explicit Sample(std::string_view types) : address('/' + anyBytes(1)), texts(below(10)) {
        for (std::string& text : texts) {
            Argument& argument = arguments.emplace_back(types[below(types.size())], 0);
            const wire::Payload payload = wire::payloadOf(argument.type);
            if (payload == wire::Payload::Word) {
                argument.bits = argument.type == 'c' ? below(128) : anyWord();
            } else if (payload == wire::Payload::TwoWords) {
                argument.bits = anyWord() << 32 | anyWord();
            } else if (payload != wire::Payload::None) {
                argument.bytes = text = anyBytes(payload == wire::Payload::String ? 1 : 0);
            }
        }
    }

    std::string bytes() const { return message(address, arguments); }

    std::string address;
    std::vector<std::string> texts;
    std::vector<Argument> arguments;
};

using LoMessage = std::unique_ptr<std::remove_pointer_t<lo_message>, decltype(&lo_message_free)>;

void addTo(lo_message to, const Argument& argument) {
    const std::string text(argument.bytes);
    const auto high = static_cast<std::uint32_t>(argument.bits >> 32);
    const auto low = static_cast<std::uint32_t>(argument.bits);
    const char types[] = {argument.type, 0};
    std::array<char, 4> midi{};
    lo_blob blob = nullptr;
    switch (argument.type) {
    case 'f':
        lo_message_add_float(to, argument.float32());
        break;
    case 'd':
        lo_message_add_double(to, argument.number());
        break;
    case 'h':
        lo_message_add_int64(to, static_cast<std::int64_t>(argument.bits));
        break;
    case 't':
        lo_message_add_timetag(to, {high, low});
        break;
    case 's':
    case 'S':
        lo_message_add(to, types, text.c_str());
        break;
    case 'i':
    case 'c':
        lo_message_add(to, types, argument.int32());
        break;
    case 'm':
        wire::store32(midi.data(), low);
        lo_message_add(to, types, midi.data());
        break;
    case 'b':
        blob = lo_blob_new(static_cast<std::int32_t>(text.size()), text.data());
        lo_message_add_blob(to, blob);
        lo_blob_free(blob);
        break;
    default:
        lo_message_add(to, types);
    }
}

/// liblo's arguments are aligned to words only, so they are read as bytes.
Argument fromLiblo(char type, const char* value) {
    if (type == 'm') {
        return {type, wire::load32(value)};
    }
    switch (wire::payloadOf(type)) {
    case wire::Payload::Word:
        return {type, wire::loadNative<std::uint32_t>(value)};
    case wire::Payload::TwoWords:
        return {type, std::rotl(wire::loadNative<std::uint64_t>(value), type == 't' ? 32 : 0)};
    case wire::Payload::String:
        return {type, 0, value};
    case wire::Payload::Blob:
        return {type, 0, {value + wire::kWord, wire::loadNative<std::uint32_t>(value)}};
    default:
        return {type, 0};
    }
}

/// liblo cannot make an empty blob.
Sample sampleForLiblo() {
    Sample sample(kLibloTypes);
    std::erase(sample.arguments, Argument('b', 0));
    return sample;
}

TEST_CASE("what is written is read back") {
    test::checkSeeded(1000, [] {
        const Sample sample(kAllTypes);
        const std::string bytes = sample.bytes();
        const Message parsed(bytes);
        RC_ASSERT(parsed.address() == sample.address);
        RC_ASSERT(argumentsOf(parsed) == sample.arguments);
    });
}

TEST_CASE("liblo reads what is written") {
    test::checkSeeded(1000, [] {
        const Sample sample = sampleForLiblo();
        std::string bytes = sample.bytes();
        const LoMessage theirs(lo_message_deserialise(bytes.data(), bytes.size(), nullptr), lo_message_free);
        RC_ASSERT(static_cast<bool>(theirs));
        std::vector<Argument> read;
        for (const char type : std::string_view(lo_message_get_types(theirs.get()))) {
            const void* value = lo_message_get_argv(theirs.get())[read.size()];
            read.push_back(fromLiblo(type, static_cast<const char*>(value)));
        }
        RC_ASSERT(read == sample.arguments);
    });
}

TEST_CASE("what liblo writes is read, in a bundle too") {
    test::checkSeeded(1000, [] {
        const Sample sample = sampleForLiblo();
        lo_message theirs = lo_message_new();
        for (const Argument& argument : sample.arguments) {
            addTo(theirs, argument);
        }
        lo_bundle around = lo_bundle_new({7, 9});
        lo_bundle_add_message(around, sample.address.c_str(), theirs);
        std::string bytes(lo_bundle_length(around), ' ');
        lo_bundle_serialise(around, bytes.data(), nullptr);
        lo_bundle_free_recursive(around);

        PacketReader reader(bytes);
        RC_ASSERT(reader.next());
        RC_ASSERT(reader.time().bits == (7ULL << 32 | 9));
        RC_ASSERT(argumentsOf(reader.message()) == sample.arguments);
        RC_ASSERT(bytes == bundle(reader.time(), {sample.bytes()}));
    });
}

std::string anyPacket(int depth) {
    if (depth == 0 || below(2) == 0) {
        return Sample(kAllTypes).bytes();
    }
    std::vector<std::string> elements(below(4));
    for (std::string& element : elements) {
        element = anyPacket(depth - 1);
    }
    return bundle({anyWord() << 8}, elements);
}

void mutate(std::string& packet) {
    constexpr std::string_view kTelling{"\0\0\0\4\x80\xff,/#[]bs", 13};
    const std::size_t at = below(packet.size() + 1);
    const std::size_t word = at / wire::kWord * wire::kWord;
    switch (below(4)) {
    case 0:
        packet.resize(below(2) == 0 ? at : word);
        break;
    case 1:
        packet.erase(word, wire::kWord);
        break;
    case 2:
        packet.replace(at, 1, 1, kTelling[below(kTelling.size())]);
        break;
    default:
        packet.replace(at, 1, 1, static_cast<char>(below(256)));
    }
}

TEST_CASE("a damaged packet is refused, or else holds the messages that are read from it") {
    static int refused = 0;
    static int accepted = 0;
    test::checkSeeded(5000, [] {
        std::string packet = anyPacket(3);
        RC_ASSERT(PacketReader::isValid(packet));
        for (std::size_t count = 1 + below(3); count > 0; --count) {
            mutate(packet);
        }
        // Of the exact size, so that AddressSanitizer sees any read past the end.
        const std::vector<char> exact(packet.begin(), packet.end());
        const std::string_view bytes(exact.data(), exact.size());
        ++(PacketReader::isValid(bytes) ? accepted : refused);
        for (PacketReader reader(bytes); reader.next();) {
            const Message& read = reader.message();
            const std::string again = message(read.address(), argumentsOf(read));
            // Only the padding of a blob is free, and the type tags if there are none.
            RC_ASSERT(again.size() == reader.messageBytes().size() || read.types().empty());
            RC_ASSERT(again.starts_with(reader.messageBytes()) ||
                      read.types().find('b') != std::string::npos);
        }
    });
    CHECK(refused > 500);
    CHECK(accepted > 500);
}

}  // namespace
}  // namespace tutti::osc
