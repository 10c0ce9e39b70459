// Short ways to open a built bank, to look into it and to damage it.
#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <string>
#include <string_view>

#include "banks/bank.h"
#include "base/units.h"
#include "tests/support/bank_builder.h"

namespace tutti::test {

/// The source of a modulator that others feed.
inline constexpr std::uint16_t kLink = 127;

using banks::Gen;
using banks::Input;
using BankPointer = std::shared_ptr<const banks::Bank>;

inline BankPointer open(const Bytes& bytes) {
    return banks::Bank::fromMemory(bytes, "test.sf2");
}

/// With all samples resident.
inline BankPointer loaded(const BankSpec& spec) {
    BankPointer bank = open(spec.bytes());
    CHECK(bank->loadAll(2).empty());
    return bank;
}

inline const std::vector<banks::Region>& regionsOf(const BankPointer& bank) {
    REQUIRE(!bank->presets().empty());
    return bank->presets()[0].regions;
}

/// What the preset's zone and the instrument's give to a region of the first preset.
inline const banks::Parameters& presetZone(const BankPointer& bank, std::size_t index = 0) {
    return *regionsOf(bank).at(index).added;
}
inline const banks::Parameters& zone(const BankPointer& bank, std::size_t index = 0) {
    return *regionsOf(bank).at(index).base;
}

inline const banks::Region& region(const BankPointer& bank, std::size_t index = 0) {
    return regionsOf(bank).at(index);
}

inline const banks::SampleData& dataOf(const BankPointer& bank, std::size_t sample = 0) {
    REQUIRE(bank->samples()[sample].data() != nullptr);
    return *bank->samples()[sample].data();
}

/// Whether there is exactly one warning, and it holds `text`.
inline bool warnsOnce(const BankPointer& bank, std::string_view text) {
    return bank->warnings().size() == 1 && mentions(bank->warnings()[0], text);
}

/// The message of the ReadError that `action` throws, or nothing.
template <class Action>
std::string errorOf(Action action) {
    try {
        action();
    } catch (const ReadError& error) {
        return error.what();
    }
    return {};
}

inline std::string refusal(const Bytes& bytes) {
    return errorOf([&] { open(bytes); });
}

/// The offset of the last occurrence of a chunk's id.
inline std::size_t offsetOf(const Bytes& bytes, std::string_view id) {
    return std::string_view(reinterpret_cast<const char*>(bytes.data()), bytes.size()).rfind(id);
}

inline void poke(Bytes& bytes, std::size_t offset, std::uint32_t value, int size = 4) {
    for (int i = 0; i < size; ++i) {
        bytes.at(offset + i) = static_cast<std::byte>(value >> 8 * i);
    }
}

}  // namespace tutti::test
