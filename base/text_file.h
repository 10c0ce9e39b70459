#pragma once

#include <cstddef>
#include <cstdint>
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
    /// Empty ones are included.
    std::size_t lineCount() const noexcept { return starts_.size() - 1; }
    /// Without its end.
    std::string_view line(std::size_t index) const noexcept {
        return std::string_view(text_).substr(starts_[index], starts_[index + 1] - starts_[index] - 1);
    }
    /// All lines, each with an LF.
    const std::string& text() const noexcept { return text_; }
    /// "FILE:LINE" for a message about line(index).
    std::string place(std::size_t index) const;

private:
    std::string name_;
    std::string text_;
    /// Of each line in the text, and then its size. A string for each would make empty lines cost dearly.
    std::vector<std::uint32_t> starts_{0};
};

}  // namespace tutti
