#include "hosts/osc/ports/catalog.h"

namespace tutti::osc {

Catalog::Catalog() {
    addSoundPorts(ports_);
    addFilePorts(ports_);
    addSessionPorts(ports_);
    for (const Port& port : ports_) {
        std::vector<std::string> forms = port.forms;
        if (port.read) {
            forms.emplace_back();
        }
        tree_.add(port.path, forms);
    }
}

}  // namespace tutti::osc
