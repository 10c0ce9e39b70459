#pragma once

#include "midi/song/song.h"
#include "tests/midi/song/event_log.h"
#include "tests/support/song_builder.h"

namespace tutti::test {

inline std::shared_ptr<const midi::Song> readSong(const Bytes& bytes) {
    return midi::Song::fromMemory(bytes, "a.mid");
}

inline std::string messagesOf(const Bytes& bytes) {
    EventLog log;
    readSong(bytes)->forEachEvent([&](const midi::Event& event) { log.add(event); });
    return log.take();
}

}  // namespace tutti::test
