// The ports' metadata, for programs and for people.
#pragma once

#include <string>

namespace tutti::osc {

struct Port;

/// One object, on one line.
std::string jsonOf(const Port& port);
/// A document with its version and every port.
std::string portsAsJson();
/// The table that ends docs/osc.md. It leaves out the settings that can only be read.
std::string portsAsMarkdown();

}  // namespace tutti::osc
