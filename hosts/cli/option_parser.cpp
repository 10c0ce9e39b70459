#include "hosts/cli/option_parser.h"

#include <CLI/CLI.hpp>
#include <cstdio>
#include <optional>
#include <sstream>
#include <type_traits>

namespace tutti::cli {
namespace {

template <class Value>
constexpr bool kIsOptional = false;
template <class Value>
constexpr bool kIsOptional<std::optional<Value>> = true;

/// A form such as `-o, --output FILE`, and its help wrapped in a column beside it.
std::string helpEntry(const std::string& form, const std::string& help) {
    constexpr std::size_t kColumn = 30;
    constexpr std::size_t kWidth = 100;
    std::string entry;
    std::string line = "  " + form + " ";
    std::istringstream words(help);
    bool first = true;
    for (std::string word; words >> word; first = false) {
        if (first ? line.size() > kColumn : line.size() + word.size() >= kWidth) {
            entry += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
            line.clear();
        }
        line.resize(std::max(line.size(), kColumn), ' ');
        line += ' ' + word;
    }
    return entry + line + '\n';
}

/// CLI11's own layout changes between its versions, and scripts/write-manual reads this one.
std::string helpOf(const CLI::App& app) {
    std::string usage = "Usage: " + app.get_name() + " [OPTIONS]";
    std::string entries;
    for (const CLI::Option* option : app.get_options()) {
        std::string form;
        for (const std::string& name : option->get_snames()) {
            form += (form.empty() ? "-" : ", -") + name;
        }
        for (const std::string& name : option->get_lnames()) {
            form += (form.empty() ? "--" : ", --") + name;
        }
        if (form.empty()) {
            form = option->get_type_name() + (option->get_items_expected_max() > 1 ? "..." : "");
            usage += " " + form;
        } else if (option->get_items_expected_max() > 0) {
            form += " " + option->get_type_name();
        }
        const std::string initial = option->get_default_str();
        entries += helpEntry(
            form, option->get_description() + (initial.empty() ? "" : " Default: " + initial + "."));
    }
    return app.get_description() + "\n\n" + usage + "\n\n" + entries;
}

}  // namespace

OptionParser::OptionParser(const std::string& command, const std::string& description)
    : app_(std::make_unique<CLI::App>(description, "tutti " + command)) {
    app_->set_help_flag("-h,--help", "Print this help.");
}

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
    } catch (const CLI::CallForHelp&) {
        std::fputs(helpOf(*app_).c_str(), stdout);
        return false;
    } catch (const CLI::ParseError& error) {
        throw UsageError(std::string(error.what()) + " (see `" + app_->get_name() + " --help`)");
    }
}

}  // namespace tutti::cli
