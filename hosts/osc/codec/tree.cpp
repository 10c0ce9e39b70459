#include "hosts/osc/codec/tree.h"

#include <algorithm>
#include <bit>
#include <charconv>
#include <stdexcept>

#include "hosts/osc/codec/pattern.h"

namespace tutti::osc {
namespace {

/// Names are hashed and compared this many characters at a time.
constexpr std::size_t kChunk = 8;

constexpr std::array<std::uint8_t, 256> kTypeClasses = [] {
    std::array<std::uint8_t, 256> classes{};
    for (std::size_t tag = 0; tag < classes.size(); ++tag) {
        classes[tag] = static_cast<std::uint8_t>(tag);
    }
    for (const unsigned char number : std::string_view("hfdTF")) {
        classes[number] = 'i';
    }
    classes['S'] = 's';
    return classes;
}();

std::uint64_t signatureOf(std::string_view types) noexcept {
    std::uint64_t signature = 0;
    for (const unsigned char tag : types) {
        signature = signature << 8 | kTypeClasses[tag];
    }
    return signature;
}

/// Up to the first eight characters, as one number.
std::uint64_t headOf(std::string_view text) noexcept {
    if (text.size() >= kChunk) [[likely]] {
        return wire::loadNative<std::uint64_t>(&text.front());
    }
    std::uint64_t head = 0;
    for (std::size_t at = text.size(); at-- > 0;) {
        head = head << 8 | static_cast<unsigned char>(text[at]);
    }
    return head;
}

/// Of the letters that `text` begins with, up to eight. So a name has the same hash whatever follows it,
/// and its end need not be searched for.
std::size_t hashOf(std::string_view text) noexcept {
    const std::uint64_t head = headOf(text);
    const std::uint64_t others = ~head & 0x4040404040404040;  // a bit that letters have, and / - 0-9 lack
    const std::uint64_t letters = head & (others == 0 ? ~others : (others ^ (others - 1)) >> 7);
    return letters * 0x9E3779B97F4A7C15 >> 48;
}

/// Whether `text` begins with all of a name and goes on, if at all, with a slash or a digit.
bool beginsWithName(std::string_view text, std::string_view name) noexcept {
    const std::size_t size = name.size();
    if (text.size() != size && (text.size() < size || text[size] < '/' || text[size] > '9')) {
        return false;
    }
    if (size < kChunk || size > 2 * kChunk) {
        return text.starts_with(name);
    }
    const auto sameAt = [&](std::size_t at) { return std::memcmp(&text[at], &name[at], kChunk) == 0; };
    return sameAt(0) && sameAt(size - kChunk);
}

/// Takes a slash and the name after it off the front of `path`, and returns the name.
std::string_view takeLevel(std::string_view& path) noexcept {
    const std::string_view name(path.data() + 1, std::min(path.find('/', 1), path.size()) - 1);
    path.remove_prefix(name.size() + 1);
    return name;
}

/// Takes a number below `limit`, without leading zeros, off the front of `text`. -1 if there is none.
int takeIndex(std::string_view& text, unsigned limit) noexcept {
    unsigned index = limit;
    const char* const end = std::from_chars(text.begin(), text.end(), index).ptr;
    if (index >= limit || (text.front() == '0' && end - text.begin() > 1)) {
        return -1;
    }
    text.remove_prefix(end - text.begin());
    return static_cast<int>(index);
}

}  // namespace

inline const Tree::Node* Tree::childOf(const Node& parent, std::string_view path) noexcept {
    for (std::size_t slot = hashOf(path);; ++slot) {
        const Node* const child = parent.slots[slot & parent.slotMask];
        if (child == nullptr || beginsWithName(path, child->name)) [[likely]] {
            return child;
        }
    }
}

Tree::Node& Tree::addChild(Node& parent, std::string_view name, unsigned size) {
    const auto known = std::ranges::find(parent.children, name, &Node::name);
    if (known != parent.children.end()) {
        return *known;
    }
    parent.children.push_back({.name = std::string(name), .size = size});
    parent.slots.assign(std::bit_ceil(4 * parent.children.size()), nullptr);
    parent.slotMask = parent.slots.size() - 1;
    for (const Node& child : parent.children) {
        std::size_t slot = hashOf(child.name);
        while (parent.slots[slot & parent.slotMask] != nullptr) {
            ++slot;
        }
        parent.slots[slot & parent.slotMask] = &child;
    }
    return parent.children.back();
}

int Tree::add(std::string_view path, std::span<const std::string> forms) {
    Node* node = &root_;
    std::size_t arrays = 0;
    bool sound = path.starts_with('/');
    for (std::string_view rest = path; sound && !rest.empty();) {
        const std::string_view level = takeLevel(rest);
        const std::string_view name = level.substr(0, level.find('#'));
        const unsigned size = name == level ? 0 : std::stoi(std::string(level.substr(name.size() + 1)));
        node = &addChild(*node, name, size);
        arrays += size > 0 ? 1 : 0;
        sound = !name.empty() && name.find_first_of("0123456789") == std::string_view::npos &&
                node->size == size && arrays <= Match().indices.size();
    }
    if (!sound || node->port != Match::kNone) {
        throw std::logic_error("the OSC port " + std::string(path) + " is malformed or taken");
    }
    node->port = static_cast<int>(signatures_.size());
    std::ranges::transform(forms, std::back_inserter(signatures_.emplace_back()), signatureOf);
    return node->port;
}

Match Tree::find(std::string_view address) const noexcept {
    // Two variables and not an array, so that the result is put together in a register.
    std::uint16_t first = 0;
    std::uint16_t second = 0;
    const Node* node = &root_;
    for (std::size_t arrays = 0; !address.empty();) {
        node = address.front() == '/' ? childOf(*node, {address.data() + 1, address.size() - 1}) : nullptr;
        if (node == nullptr) {
            return {};
        }
        address.remove_prefix(1 + node->name.size());
        if (node->size > 0) {
            const int index = takeIndex(address, node->size);
            if (index < 0) {
                return {};
            }
            (arrays++ == 0 ? first : second) = static_cast<std::uint16_t>(index);
        }
    }
    return {node->port, {first, second}};
}

bool Tree::accepts(int port, std::string_view types) const noexcept {
    if (types.size() > kMaxArguments) {
        return false;
    }
    const Signature given = signatureOf(types);
    for (const Signature accepted : signatures_[port]) {
        if (accepted == given) {
            return true;
        }
    }
    return false;
}

[[gnu::flatten]] Match Tree::route(const Message& message) const noexcept {
    const Match match = find(message.address());
    return match && accepts(match.port, message.types()) ? match : Match{};
}

class Tree::Expansion {
public:
    Expansion(const Tree& tree, int& steps, const std::function<void(const Match&, std::string_view)>& visit)
        : tree_(tree), steps_(steps), visit_(visit) {}

    /// `address` leads to `node`, and `pattern` is what remains to be matched.
    bool descend(const Node& node, const std::string& address, std::string_view pattern) {
        if (pattern.empty()) {
            if (node.port != Match::kNone) {
                visit_(tree_.find(address), address);
            }
            return true;
        }
        const std::string_view level = takeLevel(pattern);
        for (const Node& child : node.children) {
            for (unsigned element = 0; element < std::max(child.size, 1U); ++element) {
                const std::string name = child.size > 0 ? child.name + std::to_string(element) : child.name;
                if (steps_ <= 0) {
                    return false;
                }
                --steps_;
                if (matchesName(level, name) && !descend(child, (address + '/').append(name), pattern)) {
                    return false;
                }
            }
        }
        return true;
    }

private:
    const Tree& tree_;
    int& steps_;
    const std::function<void(const Match&, std::string_view)>& visit_;
};

bool Tree::expand(std::string_view pattern, int& steps,
                  const std::function<void(const Match&, std::string_view)>& visit) const {
    return !pattern.starts_with('/') || Expansion(*this, steps, visit).descend(root_, "", pattern);
}

}  // namespace tutti::osc
