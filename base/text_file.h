#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/errors.h"

namespace tutti {

inline constexpr std::size_t kMaxLineBytes = 16384;

/// Without the byte-order mark of UTF-8 at its start.
std::string_view withoutMark(std::string_view line);

/// A finite decimal number that is the whole of `word`.
std::optional<double> parseNumber(std::string_view word);

/// The same for a whole number from `lowest` to `highest`.
std::optional<int> parseWhole(std::string_view word, int lowest, int highest);

/// The lines of a file that a person wrote, in whatever editor.
///
/// Lines end with LF, CR LF or CR. UTF-16 and UTF-32, with or without a byte-order mark, become UTF-8. Other
/// bytes are kept as they are, since they may spell the name of a file.
class TextFile {
public:
    static constexpr std::size_t kMaxBytes = 16 << 20;

    /// Also reads a pipe. Throws ReadError, also for a file that is not text, or has a line of more
    /// than kMaxLineBytes.
    explicit TextFile(const std::filesystem::path& path);
    /// `name` stands for the file in messages.
    TextFile(std::string_view bytes, std::string_view name, std::size_t longestLine = kMaxLineBytes);

    /// Printable.
    const std::string& name() const noexcept { return name_; }
    /// Without their ends. Empty ones are included.
    const std::vector<std::string>& lines() const noexcept { return lines_; }
    /// "FILE:LINE" for a message about lines()[index].
    std::string place(std::size_t index) const;

private:
    std::string name_;
    std::vector<std::string> lines_;
};

}  // namespace tutti
