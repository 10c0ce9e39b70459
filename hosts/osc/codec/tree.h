#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "hosts/osc/codec/message.h"

namespace tutti::osc {

/// Where an address leads.
struct Match {
    static constexpr int kNone = -1;

    /// As Tree::add() numbered it.
    int port = kNone;
    /// The numbers in the address: /channel3/cc7 has 3 and 7.
    std::array<std::uint16_t, 2> indices{};

    explicit operator bool() const noexcept { return port != kNone; }
};

/// The dispatch tree. An address is matched one level at a time, with one hashed look-up in each, so the
/// time depends on its depth and not on the number of ports. Only add() and expand() allocate.
class Tree {
public:
    static constexpr std::size_t kMaxArguments = 8;

    Tree() = default;
    Tree(const Tree&) = delete;
    Tree& operator=(const Tree&) = delete;

    /// Adds a port and returns its number, counting from 0. A level written `name#N` is an array: it
    /// stands for name0 to nameN-1. No name holds a digit.
    ///
    /// Each of `forms` is a list of type tags that the port accepts. Any number (i, h, f, d, T, F) may
    /// stand in for another, and a symbol for a string. Throws std::logic_error if the path is taken.
    int add(std::string_view path, std::span<const std::string> forms);

    Match find(std::string_view address) const noexcept;
    bool accepts(int port, std::string_view types) const noexcept;
    /// The port of that address, if it also accepts the arguments.
    Match route(const Message& message) const noexcept;

    /// Calls `visit` with each port that an address pattern matches, and its address. Every name that it
    /// tries takes one from `steps`; false if they ran out.
    bool expand(std::string_view pattern, int& steps,
                const std::function<void(const Match&, std::string_view)>& visit) const;

private:
    /// Type tags, a byte each, with all that may stand in for each other made the same.
    using Signature = std::uint64_t;

    struct Node {
        std::string name;
        /// Of an array; otherwise 0.
        unsigned size = 0;
        int port = Match::kNone;
        /// In the order added.
        std::vector<Node> children;
        /// The same as a hash table, at most a quarter full. Its size is a power of two.
        std::vector<const Node*> slots = {nullptr};
        std::size_t slotMask = 0;
    };
    class Expansion;

    /// The child whose name `path` begins with, or null.
    static const Node* childOf(const Node& parent, std::string_view path) noexcept;
    static Node& addChild(Node& parent, std::string_view name, unsigned size);

    Node root_;
    /// By port.
    std::vector<std::vector<Signature>> signatures_;
};

}  // namespace tutti::osc
