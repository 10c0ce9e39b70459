#pragma once

#include <memory>
#include <string>

#include "hosts/cli/commands.h"

namespace CLI {
class App;
}

namespace tutti::cli {

/// A subcommand's options. It keeps CLI11, which is slow to compile, in one file.
class OptionParser {
public:
    OptionParser(const std::string& command, const std::string& description);
    ~OptionParser();

    /// `names` are as in "-o,--output", or one word without dashes for positional arguments. `Value` is
    /// int, double or std::string, an optional of one of them, or a vector of strings (an option that
    /// can be repeated). A number is shown with its present value as the default.
    template <class Value>
    void add(const std::string& names, const std::string& placeholder, Value& value, const std::string& help);
    void addFlag(const std::string& names, bool& value, const std::string& help);

    /// False if it printed the help instead. Throws UsageError.
    [[nodiscard]] bool parse(Arguments arguments);

private:
    std::unique_ptr<CLI::App> app_;
};

}  // namespace tutti::cli
