#include "banks/sfz/reader.h"

#include "banks/bank_limits.h"
#include "banks/sfz/lexer.h"
#include "banks/sfz/preset_builder.h"

namespace tutti::banks::sfz {
namespace {

constexpr Fault kUnknownOpcode = "ignored opcodes and headers that Tutti does not have";
constexpr Fault kUnreadValue = "ignored, or took the nearest to, values that Tutti does not know, of";

/// As a warning names it: `lfo01_freq_oncc112` and `lfo02_freq_oncc7` are one.
std::string familyOf(std::string_view name) {
    std::string family;
    for (const char letter : name) {
        const bool isDigit = letter >= '0' && letter <= '9';
        family += !isDigit ? std::string(1, letter) : family.ends_with('N') ? "" : "N";
    }
    return family;
}

/// Follows the headers, each of which inherits from those above it.
class Headers {
public:
    Headers(Files& files, Faults& faults) : faults_(faults), preset_(files, faults) {
        scopes_.push_back({kGlobal, {}});
    }

    std::optional<std::pair<Fault, std::string>> take(const Token& token) {
        if (token.isHeader) {
            return begin(token.name) ? std::nullopt
                                     : std::optional(std::pair(kUnknownOpcode, "<" + token.name + ">"));
        }
        const OpcodeName name(token.name);
        Value value(token.value, 12 * octaveOffset_ + noteOffset_);
        if (!apply(name, value)) {
            return std::pair(kUnknownOpcode, section_ == kOther ? otherHeader_ : familyOf(token.name));
        }
        return value.failed() ? std::optional(std::pair(kUnreadValue, familyOf(token.name))) : std::nullopt;
    }

    Contents finish() {
        endSection();
        return preset_.finish();
    }

private:
    enum Section { kGlobal, kMaster, kGroup, kRegion, kControl, kCurve, kOther };

    struct Scope {
        Section level;
        Draft draft;
    };

    bool begin(const std::string& header) {
        constexpr std::array kNames{"global", "master", "group", "region", "control", "curve"};
        endSection();
        section_ = static_cast<Section>(std::ranges::find(kNames, header) - kNames.begin());
        otherHeader_ = "<" + header + ">";
        if (section_ <= kRegion) {
            std::erase_if(scopes_, [&](const Scope& scope) { return scope.level >= section_; });
            scopes_.push_back({section_, scopes_.empty() ? Draft() : scopes_.back().draft});
            scopes_.back().draft.header = ++headers_;
            // Each header counts, since even an empty one is copied.
            rules_ += scopes_.back().draft.size() + 1;
            if (rules_ > kMaxSfzRules) {
                faults_.refuse("its headers and the rules that they inherit multiply past the limit");
            }
        }
        return section_ != kOther;
    }

    void endSection() {
        if (section_ == kRegion) {
            preset_.add(scopes_.back().draft);
        } else if (section_ == kCurve) {
            // Those without a number follow the seven that every player has.
            std::vector<ControlCurve>& curves = preset_.detail().curves;
            const std::size_t number = curveIndex_ ? *curveIndex_ : nextCurve_++;
            curves.resize(std::max(curves.size(), number + 2), curveThrough({}));
            curves[number] = curveThrough(curvePoints_);
            curveIndex_.reset();
            curvePoints_.clear();
        }
    }

    bool apply(const OpcodeName& name, Value& value) {
        constexpr std::size_t kPastAnyPath = 4097;
        if (section_ >= kCurve) {
            return section_ == kCurve && applyToCurve(name, value);
        }
        // Files put these under any header.
        if (applyToControl(name, value)) {
            return true;
        }
        Draft& draft = scopes_.back().draft;
        if (section_ != kControl && name.whole == "sample") {
            draft.sample =
                ((value.text().starts_with('*') ? "" : defaultPath_) += value.text()).substr(0, kPastAnyPath);
            return true;
        }
        if (section_ == kControl) {
            return false;
        }
        // A word that makes no sense must leave what was inherited, so it is tried elsewhere first.
        if (Draft trial; !value.isNumber() && applyOpcode(trial, name, value) && value.failed() &&
                         name.whole != "filtype") {
            return true;
        }
        const bool known = applyOpcode(draft, name, value);
        if (draft.size() > kMaxRegionRules) {
            faults_.refuse("a header has more than " + std::to_string(kMaxRegionRules) +
                           " rules on controllers");
        }
        return known;
    }

    bool applyToControl(const OpcodeName& name, Value& value) {
        const bool numbered = name.number >= 0 && name.number < 128;
        if (name.whole == "defaultpath") {
            defaultPath_ = value.text().substr(0, kMaxDefineBytes);
        } else if (name.whole == "noteoffset" || name.whole == "octaveoffset") {
            (name.whole == "noteoffset" ? noteOffset_ : octaveOffset_) = value.whole(-127, 127);
        } else if (numbered && (name.stem == "setcc" || name.stem == "sethdcc" || name.stem == "setrealcc")) {
            preset_.detail().controllers[name.number] =
                std::clamp(value.real() * (name.stem == "setcc" ? 1.0F : 127), 0.0F, 127.0F);
        } else if (numbered && name.stem == "labelcc") {
            preset_.detail().controllerLabels[name.number] = printable(value.text().substr(0, kLongestLabel));
        } else {
            return name.stem == "labelkey" || name.stem == "labeloutput" || name.stem == "labelcc";
        }
        return true;
    }

    bool applyToCurve(const OpcodeName& name, Value& value) {
        if (name.whole == "curveindex") {
            curveIndex_ = value.whole(0, 255);
        } else if (name.stem == "v" && name.number >= 0 && name.number < 128) {
            curvePoints_[name.number] = std::clamp(value.real(), -1000.0F, 1000.0F);
        } else {
            return false;
        }
        return true;
    }

    Faults& faults_;
    PresetBuilder preset_;
    /// What comes before any header counts as global.
    Section section_ = kGlobal;
    /// The open headers, outermost first.
    std::vector<Scope> scopes_;
    std::string otherHeader_;
    std::uint32_t headers_ = 0;
    std::size_t rules_ = 0;

    std::string defaultPath_;
    int noteOffset_ = 0;
    int octaveOffset_ = 0;
    std::optional<std::uint8_t> curveIndex_;
    std::uint8_t nextCurve_ = 7;
    std::map<int, float> curvePoints_;
};

}  // namespace

bool isBankHead(std::string_view head) noexcept {
    return head.find('\0') == std::string_view::npos &&
           std::ranges::any_of(
               std::array{"<region>", "<group>", "<global>", "<control>"},
               [&](const char* header) { return head.find(header) != std::string_view::npos; });
}

Contents readBank(const ByteSource& source, Faults& faults) {
    if (source.size() == 0) {
        faults.refuse("the file is empty");
    }
    Files files(faults);
    Headers headers(files, faults);
    readTokens(source, files, faults, [&](const Token& token) { return headers.take(token); });
    return headers.finish();
}

}  // namespace tutti::banks::sfz
