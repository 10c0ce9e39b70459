#include "banks/sfz/lexer.h"

#include <fmt/format.h>

#include <utility>

#include "banks/bank_limits.h"
#include "base/text_file.h"

namespace tutti::banks::sfz {
namespace {

constexpr Fault kMissingInclude = "left out included files that do not exist";
constexpr Fault kForeignInclude = "left out included files that are not SFZ";
constexpr Fault kStrayText = "ignored text that is no opcode, at";
constexpr std::string_view kDefine = "#define";
constexpr std::string_view kInclude = "#include";
constexpr std::size_t kLongestName = 64;

bool isBlank(char letter) {
    return static_cast<std::uint8_t>(letter) <= ' ';
}

bool isInName(char letter) {
    return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') ||
           (letter >= '0' && letter <= '9') || letter == '_' || letter == '$';
}

std::string_view takeWhile(std::string_view& text, auto belongs) {
    const std::string_view taken = text.substr(0, std::ranges::find_if_not(text, belongs) - text.begin());
    text.remove_prefix(taken.size());
    return taken;
}

bool startsOpcode(std::string_view text) {
    const bool named = !takeWhile(text, isInName).empty();
    takeWhile(text, isBlank);
    return named && text.starts_with('=');
}

/// It may have blanks in it, and ends where anything else begins.
std::string_view takeValue(std::string_view& text) {
    std::size_t end = 0;
    std::size_t at = 0;
    for (; at < text.size() && text[at] != '<'; ++at) {
        const std::string_view rest = text.substr(at);
        if (at > 0 && isBlank(text[at - 1]) && !isBlank(text[at]) &&
            (startsOpcode(rest) || rest.starts_with(kDefine) || rest.starts_with(kInclude))) {
            break;
        }
        end = isBlank(text[at]) ? end : at + 1;
    }
    std::string_view value = text.substr(0, end);
    text.remove_prefix(at);
    takeWhile(value, isBlank);
    return value;
}

/// `open` tells whether a block comment reaches across the line's start, and then across its end.
std::string withoutComments(std::string_view line, bool& open) {
    std::string kept;
    while (!line.empty() && (open || !line.starts_with("//"))) {
        const bool turns = line.starts_with(open ? "*/" : "/*");
        if (turns || !open) {
            kept += turns ? ' ' : line.front();
        }
        open = open != turns;
        line.remove_prefix(turns ? 2 : 1);
    }
    return kept;
}

class Lexer {
public:
    Lexer(Files& files, Faults& faults, const TokenReader& reader)
        : files_(files), faults_(faults), reader_(reader) {}

    void readMain(const ByteSource& source) {
        std::error_code ignored;
        read(weakly_canonical(std::filesystem::path(faults_.source()), ignored),
             textOf(source, faults_.source()), "");
    }

private:
    /// A file that is being read.
    struct Open {
        std::filesystem::path path;
        bool understood = false;
        std::set<std::pair<Fault, std::string>> ignored;
    };

    static TextFile textOf(const ByteSource& source, const std::string& name) {
        return {source.text({0, std::min<std::uint64_t>(source.size(), TextFile::kMaxBytes + 1)}), name,
                TextFile::kMaxBytes};
    }

    void spend(std::size_t bytes) {
        spent_ += bytes;
        if (spent_ > kMaxSfzBytes) {
            faults_.refuse(fmt::format("with its includes and defines it grows past the limit of {} MiB",
                                       kMaxSfzBytes >> 20));
        }
    }

    /// `name` is as the file was included, or empty.
    void read(const std::filesystem::path& path, const TextFile& text, const std::string& name) {
        open_.push_back({path});
        bool inComment = false;
        bool stray = false;
        for (std::size_t number = 0; number < text.lineCount(); ++number) {
            spend(text.line(number).size() + 1);
            const std::string line = withoutComments(text.line(number), inComment);
            std::string_view rest = line;
            while (takeWhile(rest, isBlank), !rest.empty()) {
                if (!readOne(rest) && !std::exchange(stray, true)) {
                    open_.back().ignored.emplace(
                        kStrayText, fmt::format("{}:{}", printable(path.filename().string()), number + 1));
                }
            }
        }
        if (open_.back().understood || name.empty()) {
            for (const auto& [fault, word] : open_.back().ignored) {
                fault == kMissingInclude ? faults_.add(fault, word) : faults_.addInFull(fault, word);
            }
        } else if (!open_.back().ignored.empty()) {
            faults_.add(kForeignInclude, printable(name));
        }
        open_.pop_back();
    }

    /// Takes something off the front of `rest`. False if it made no sense.
    bool readOne(std::string_view& rest) {
        if (rest.starts_with(kDefine)) {
            return define(rest = rest.substr(kDefine.size()));
        }
        if (rest.starts_with(kInclude)) {
            return include(rest = rest.substr(kInclude.size()));
        }
        Token token{.isHeader = rest.starts_with('<')};
        if (token.isHeader) {
            rest.remove_prefix(1);
            takeWhile(rest, isBlank);
        } else if (!startsOpcode(rest)) {
            takeWhile(rest, [](char letter) { return !isBlank(letter) && letter != '<'; });
            return false;
        }
        token.name = lowerCase(expand(takeWhile(rest, isInName)).substr(0, kLongestName));
        takeWhile(rest, isBlank);
        if (!rest.starts_with(token.isHeader ? '>' : '=')) {
            return false;
        }
        rest.remove_prefix(1);
        token.value = token.isHeader ? "" : expand(takeValue(rest));
        if (const auto ignored = reader_(token); !ignored) {
            open_.back().understood = true;
        } else if (open_.back().ignored.size() < kMaxDefines) {
            open_.back().ignored.emplace(ignored->first, printable(ignored->second));
        }
        return true;
    }

    bool define(std::string_view& rest) {
        takeWhile(rest, isBlank);
        const std::string_view name = takeWhile(rest, isInName);
        if (!name.starts_with('$') || name.size() < 2 || name.size() > kLongestName) {
            return false;
        }
        // It is filled in now, so no define can lead back to itself.
        std::string value = expand(takeValue(rest));
        if (value.size() > kMaxDefineBytes) {
            faults_.refuse(fmt::format("a #define grows past the limit of {} bytes", kMaxDefineBytes));
        }
        defines_[std::string(name)] = std::move(value);
        if (defines_.size() > kMaxDefines) {
            faults_.refuse(fmt::format("it has more than {} defines", kMaxDefines));
        }
        return true;
    }

    /// At each dollar sign the longest name that is defined counts.
    std::string expand(std::string_view text) {
        std::string result;
        while (result += takeWhile(text, [](char letter) { return letter != '$'; }), !text.empty()) {
            std::string_view rest = text.substr(0, kLongestName);
            std::string_view name = takeWhile(rest, isInName);
            for (; name.size() > 1 && !defines_.contains(name); name.remove_suffix(1)) {
                spend(1);
            }
            const std::string_view value = name.size() > 1 ? defines_.find(name)->second : name;
            spend(value.size());
            result += value;
            text.remove_prefix(name.size());
        }
        return result;
    }

    bool include(std::string_view& rest) {
        takeWhile(rest, isBlank);
        const std::size_t end = rest.starts_with('"') ? rest.find('"', 1) : std::string_view::npos;
        if (end == std::string_view::npos) {
            rest = {};
            return false;
        }
        const std::string name = expand(rest.substr(1, end - 1));
        rest.remove_prefix(end + 1);
        if (++includes_ > kMaxIncludes) {
            faults_.refuse(fmt::format("it includes files more than {} times", kMaxIncludes));
        }
        const auto [place, isNew] = paths_.try_emplace({open_.back().path, name});
        if (isNew) {
            place->second = files_.find(name);
            place->second =
                place->second ? place->second : files_.find(open_.back().path.parent_path(), name);
        }
        if (!place->second) {
            open_.back().ignored.emplace(kMissingInclude, printable(name));
            return true;
        }
        const std::filesystem::path& path = *place->second;
        if (std::ranges::count(open_, path, &Open::path) > 0) {
            faults_.refuse(
                fmt::format("\"{}\" includes itself, directly or through others", printable(name)));
        }
        if (open_.size() > kMaxIncludeDepth) {
            faults_.refuse(fmt::format("its includes are nested more than {} deep", kMaxIncludeDepth));
        }
        if (!texts_.contains(path)) {
            texts_.emplace(path, textOf(*ByteSource::fromFile(path), faults_.source() + ": " + name));
        }
        open_.back().understood = true;
        read(path, texts_.at(path), name);
        return true;
    }

    Files& files_;
    Faults& faults_;
    const TokenReader& reader_;
    std::vector<Open> open_;
    std::map<std::string, std::string, std::less<>> defines_;
    /// By the file that includes, and the name that it gives.
    std::map<std::pair<std::filesystem::path, std::string>, std::optional<std::filesystem::path>> paths_;
    std::map<std::filesystem::path, TextFile> texts_;
    std::size_t spent_ = 0;
    std::size_t includes_ = 0;
};

}  // namespace

void readTokens(const ByteSource& source, Files& files, Faults& faults, const TokenReader& reader) {
    Lexer(files, faults, reader).readMain(source);
}

}  // namespace tutti::banks::sfz
