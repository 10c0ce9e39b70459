#pragma once

#include <filesystem>
#include <list>
#include <optional>
#include <string>
#include <vector>

#include "engine/settings/settings.h"
#include "hosts/cli/option_parser.h"

namespace tutti::cli {

/// A bank named on the command line.
struct BankChoice {
    std::filesystem::path path;
    int offset = 0;
};

/// The options of every subcommand that makes sound: --font, --set, --rate, --gain and --quiet.
class SynthOptions {
public:
    explicit SynthOptions(OptionParser& parser);
    SynthOptions(const SynthOptions&) = delete;
    SynthOptions& operator=(const SynthOptions&) = delete;
    ~SynthOptions() = default;

    /// Adds an option that is short for `--set` of one parameter.
    void addShorthand(const std::string& names, const std::string& placeholder, engine::Param id);
    /// For a subcommand that can loop songs.
    void addNoLoopPoints();

    // After parsing:

    /// Throws SettingError and TuningFileError.
    engine::Settings settings() const;
    /// Those named with --font, the top of the stack last. Empty if none was.
    std::vector<BankChoice> banks() const;
    bool quiet() const noexcept { return quiet_; }

private:
    struct Shorthand {
        engine::Param id;
        std::optional<std::string> text;
    };

    OptionParser& parser_;
    std::vector<std::string> fonts_;
    std::vector<std::string> assignments_;
    std::list<Shorthand> shorthands_;
    bool quiet_ = false;
    bool wholeSongs_ = false;
};

}  // namespace tutti::cli
