#include "base/text_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <memory>
#include <system_error>

#include "base/os/system.h"
#include "base/printable.h"
#include "base/within.h"

namespace tutti {
namespace {

using namespace std::string_view_literals;

/// Stops a little past the limit.
std::string readBytes(const std::filesystem::path& path) {
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rbe"), std::fclose);
    std::string bytes;
    std::array<char, 16384> chunk{};
    while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0 &&
           bytes.size() <= TextFile::kMaxBytes) {
        bytes.append(chunk.data(), std::fread(chunk.data(), 1, chunk.size(), file.get()));
    }
    if (!file || std::ferror(file.get()) != 0) {
        refuse(path.string(), std::generic_category().message(errno));
    }
    return bytes;
}

/// As iconv names it, or null for single bytes. Without a mark, the zeros around the first character tell,
/// because commands and comments begin with an ASCII one.
const char* wideEncoding(std::string_view bytes) {
    const auto zeros = [bytes](std::size_t from, std::size_t count) {
        return bytes.size() >= from + count && bytes.substr(from, count) == "\0\0\0"sv.substr(0, count);
    };
    if (zeros(0, 2)) {
        return "UTF-32BE";
    }
    if (bytes.starts_with("\xFF\xFE") || zeros(1, 1)) {
        return zeros(2, 2) ? "UTF-32LE" : "UTF-16LE";
    }
    return bytes.starts_with("\xFE\xFF") || zeros(0, 1) ? "UTF-16BE" : nullptr;
}

/// Nothing if the bytes are single ones already.
std::optional<std::string> toUtf8(std::string_view bytes, std::string_view name) {
    const char* encoding = wideEncoding(bytes);
    if (encoding == nullptr) {
        return std::nullopt;
    }
    std::optional<std::string> text = os::utf8From(encoding, bytes, false);
    if (!text) {
        refuse(name, fmt::format("it begins like {} text but is not; save it as UTF-8", encoding));
    }
    return text;
}

}  // namespace

std::string_view withoutMark(std::string_view line) {
    constexpr std::string_view kMark = "\xEF\xBB\xBF";
    return line.substr(line.starts_with(kMark) ? kMark.size() : 0);
}

std::optional<double> parseNumber(std::string_view word) {
    word.remove_prefix(word.starts_with('+') ? 1 : 0);
    double value = 0;
    const auto [end, error] = std::from_chars(word.begin(), word.end(), value);
    return error == std::errc() && end == word.end() && std::isfinite(value) ? std::optional(value)
                                                                             : std::nullopt;
}

std::optional<int> parseWhole(std::string_view word, int lowest, int highest) {
    const std::optional<double> number = parseNumber(word);
    return number && *number == std::floor(*number) && isWithin(*number, lowest, highest)
               ? std::optional(static_cast<int>(*number))
               : std::nullopt;
}

TextFile::TextFile(const std::filesystem::path& path) : TextFile(readBytes(path), path.string()) {}

TextFile::TextFile(std::string_view bytes, std::string_view name, std::size_t longestLine)
    : name_(printable(name)) {
    if (bytes.size() > kMaxBytes) {
        refuse(name, fmt::format("it is larger than the {} MiB that a text file may have", kMaxBytes >> 20));
    }
    const std::optional<std::string> converted = toUtf8(bytes, name);
    std::string_view rest = converted ? std::string_view(*converted) : bytes;
    if (rest.find('\0') != std::string_view::npos) {
        refuse(name, "it is not a text file");
    }
    text_.reserve(rest.size() + 1);
    rest.remove_suffix(rest.ends_with('\x1A') ? 1 : 0);  // the end-of-file mark of DOS
    while (!rest.empty()) {
        const std::string_view line = rest.substr(0, rest.find_first_of("\r\n"));
        if (line.size() > longestLine) {
            refuse(place(lineCount()), fmt::format("the line is longer than {} bytes", longestLine));
        }
        text_.append(withoutMark(line)) += '\n';  // a mark on any line, for files that were joined
        starts_.push_back(static_cast<std::uint32_t>(text_.size()));
        rest.remove_prefix(line.size());
        rest.remove_prefix(rest.starts_with("\r\n") ? 2 : std::min<std::size_t>(rest.size(), 1));
    }
}

std::string TextFile::place(std::size_t index) const {
    return fmt::format("{}:{}", name_, index + 1);
}

}  // namespace tutti
