#include "tests/hosts/plugin/host.h"

#include <dlfcn.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "hosts/plugin/fields.h"

namespace tutti::test {

std::vector<Sound> Host::playOutputs(const std::vector<MidiEvent>& events, int frames,
                                     const std::vector<int>& blocks) {
    const std::vector<float> unwritten(frames, NAN);
    const std::vector<ControlEvent> controls = std::exchange(automation, {});
    std::vector<Sound> outputs(outputs_, Sound{rate_, unwritten, unwritten});
    for (int start = 0, turn = 0; start < frames; ++turn) {
        const auto at = [](const auto& list, int frame) {
            return std::ranges::find_if(list, [&](const auto& event) { return event.frame >= frame; });
        };
        int end = std::min(start + blocks[turn % blocks.size()], frames);
        if (const auto next = at(controls, start + 1); splitsBlocks() && next != controls.end()) {
            end = std::min(end, next->frame);
        }
        std::vector<float*> channels;
        for (Sound& output : outputs) {
            channels.insert(channels.end(), {output.left.data() + start, output.right.data() + start});
        }
        runBlock({channels,
                  end - start,
                  {at(events, start), at(events, end)},
                  {at(controls, start), at(controls, end)},
                  start});
        rolled_ += rolling_ ? end - start : 0;
        start = end;
    }
    return outputs;
}

SavedState Host::stateFor(const Options& options) {
    return {{kSetupKey, std::string("version=2 ") + (options.dry ? "gain=1 reverb=0 chorus=0" : "") +
                            " file=" + plugin::escaped(options.bank.string())}};
}

void* symbolOf(const char* module, const char* name) {
    void* library = dlopen(module, RTLD_NOW);
    void* symbol = library != nullptr ? dlsym(library, name) : nullptr;
    if (symbol == nullptr) {
        throw std::runtime_error(dlerror());
    }
    return symbol;
}

}  // namespace tutti::test
