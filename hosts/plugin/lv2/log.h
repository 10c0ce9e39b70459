#pragma once

#include <lv2/log/logger.h>

namespace tutti::lv2 {

/// The host's log, or standard error if it has none. Not for the audio thread.
class Log {
public:
    Log(LV2_URID_Map& map, LV2_Log_Log* log) { lv2_log_logger_init(&logger_, &map, log); }

    void error(const char* text) noexcept { lv2_log_error(&logger_, "Tutti: %s\n", text); }
    void warning(const char* text) noexcept { lv2_log_warning(&logger_, "Tutti: %s\n", text); }

private:
    LV2_Log_Logger logger_{};
};

}  // namespace tutti::lv2
