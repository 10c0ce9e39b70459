// The spellings of opcodes and of their values.
#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

namespace tutti::banks::sfz {

/// Underscores are left out, since old and new files differ in them: `loop_start` is `loopstart`.
struct OpcodeName {
    explicit OpcodeName(std::string_view name);

    std::string whole;
    /// Before the number that it ends in. -1 for none.
    std::string stem;
    int number = -1;
};

/// The value of an opcode. Each way of reading it gives a harmless result if it cannot be read so, and notes
/// that.
class Value {
public:
    /// `keyOffset` is added to keys.
    Value(std::string_view text, int keyOffset) : text_(text), keyOffset_(keyOffset) {}

    std::string_view text() const noexcept { return text_; }
    bool isNumber() const noexcept { return text_.find_first_of("0123456789") <= 2 && text_.front() <= '9'; }
    /// What follows the number is ignored.
    double number();
    float real() { return static_cast<float>(number()); }
    int whole(int lowest, int highest);
    /// A number or a name such as c#4, where c4 is 60. It may lie outside 0 to 127.
    int key();
    /// The place of the word among these.
    int choice(std::initializer_list<std::string_view> words);
    bool isOn() { return choice({"off", "on", "0", "1"}) % 2 != 0; }

    bool failed() const noexcept { return failed_; }

private:
    std::string_view text_;
    int keyOffset_;
    bool failed_ = false;
};

}  // namespace tutti::banks::sfz
