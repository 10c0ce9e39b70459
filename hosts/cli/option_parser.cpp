#include "hosts/cli/option_parser.h"

#include <CLI/CLI.hpp>
#include <type_traits>

namespace tutti::cli {
namespace {

template <class Value>
constexpr bool kIsOptional = false;
template <class Value>
constexpr bool kIsOptional<std::optional<Value>> = true;

}  // namespace

OptionParser::OptionParser(const std::string& command, const std::string& description)
    : app_(std::make_unique<CLI::App>(description, "tutti " + command)) {}

OptionParser::~OptionParser() = default;

template <class Value>
void OptionParser::add(const std::string& names, const std::string& placeholder, Value& value,
                       const std::string& help) {
    CLI::Option* option = nullptr;
    if constexpr (kIsOptional<Value>) {
        using Inner = Value::value_type;
        option =
            app_->add_option_function<Inner>(names, [&value](const Inner& given) { value = given; }, help);
    } else {
        option = app_->add_option(names, value, help);
    }
    option->type_name(placeholder);
    if constexpr (std::is_arithmetic_v<Value>) {
        option->capture_default_str();
    }
    if constexpr (std::is_same_v<Value, std::vector<std::string>>) {
        option->allow_extra_args(!names.starts_with('-'));  // `--font A B` is one bank and a file
    } else if (names.starts_with('-')) {
        option->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
    }
}

using Text = const std::string&;
template void OptionParser::add(Text, Text, int&, Text);
template void OptionParser::add(Text, Text, double&, Text);
template void OptionParser::add(Text, Text, std::string&, Text);
template void OptionParser::add(Text, Text, std::optional<int>&, Text);
template void OptionParser::add(Text, Text, std::optional<double>&, Text);
template void OptionParser::add(Text, Text, std::optional<std::string>&, Text);
template void OptionParser::add(Text, Text, std::vector<std::string>&, Text);

void OptionParser::addFlag(const std::string& names, bool& value, const std::string& help) {
    app_->add_flag(names, value, help);
}

bool OptionParser::parse(Arguments arguments) {
    try {
        app_->parse(static_cast<int>(arguments.size()), arguments.data());
        return true;
    } catch (const CLI::CallForHelp& help) {
        app_->exit(help);
        return false;
    } catch (const CLI::ParseError& error) {
        throw UsageError(std::string(error.what()) + " (see `" + app_->get_name() + " --help`)");
    }
}

}  // namespace tutti::cli
