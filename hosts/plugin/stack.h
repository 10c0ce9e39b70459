// The stack of banks as the audio thread gets it.
#pragma once

#include <boost/container/static_vector.hpp>

#include "hosts/plugin/bank_files.h"

namespace tutti::plugin {

/// A path that the audio thread can copy.
class FixedPath {
public:
    FixedPath() = default;
    /// Keeps what fits. That is then too long for any file.
    explicit FixedPath(std::string_view path) noexcept : size_(path.copy(bytes_.data(), bytes_.size())) {}

    std::string_view view() const noexcept { return {bytes_.data(), size_}; }

private:
    std::array<char, kPathBytes> bytes_{};
    std::size_t size_ = 0;
};

struct Layer {
    BankId id = 0;
    int offset = 0;
    /// Never null. A BankList holds it too, so dropping it frees nothing.
    SharedBank bank;
};

/// The top comes last.
using Layers = boost::container::static_vector<Layer, kMostBanks>;

struct Stack {
    Layers layers;
    BankStatus status = BankStatus::Ready;
    /// The file of the top bank.
    FixedPath top;
    /// How many of the audio thread's requests it takes into account.
    std::uint64_t requests = 0;
};

}  // namespace tutti::plugin
