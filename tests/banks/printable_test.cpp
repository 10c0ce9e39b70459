#include "base/printable.h"

#include <doctest/doctest.h>

using tutti::printable;

TEST_CASE("ASCII and UTF-8 are kept") {
    CHECK(printable("Grand Piano \\ 1") == "Grand Piano \\ 1");
    CHECK(printable("Flûte ピアノ 🎹") == "Flûte ピアノ 🎹");
}

TEST_CASE("Western names are read as Latin-1, also where they are valid Shift-JIS") {
    CHECK(printable("Caf\xE9") == "Café");
    CHECK(printable("L\xE9gato") == "Légato");
    CHECK(printable("\xE9l\xE9ments") == "éléments");
    CHECK(printable("\xA9 1996 \xC5ke") == "© 1996 Åke");
    CHECK(printable("Don\x92t") == "Dont");
}

TEST_CASE("Japanese names are read as Shift-JIS") {
    CHECK(printable("\x83\x73\x83\x41\x83\x6D 1") == "ピアノ 1");
    CHECK(printable("Koto \x8B\xD5") == "Koto 琴");
    CHECK(printable("\xCB\xDF\xB1\xC9") == "ﾋﾟｱﾉ");
}

TEST_CASE("a character cut off by the end of a field is dropped") {
    CHECK(printable("\x83\x73\x83\x41\x83") == "ピア");
    CHECK(printable("ピア\xE3\x83") == "ピア");
}

TEST_CASE("nothing that steers a terminal survives") {
    CHECK(printable("a\x1B[2J\x07\x7Fz") == "a[2Jz");
    CHECK(printable("a\xC2\x9Bz") == "az");
    CHECK(printable("a\xE2\x80\xA8z") == "az");
    CHECK(printable("one\ntwo\tthree") == "one two three");
    CHECK(printable("\xC0\x9B") == "À");
}
