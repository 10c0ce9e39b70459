// Every setting, one row each. The enum Param, the table and the code that applies them are all made from
// this list, by including it with their own meaning of the two macros:
//
//     SETTING(Id, the fields of a Parameter)
//     LIVE_SETTING(Id, how it is applied, the fields of a Parameter)
//
// The first kind is read with Settings::number() by whoever needs it.
// A live one is applied at the start and at each change, with `front` locked, for `frame` and for a `group`
// of effects. Its `value`, and `usual` for its default, convert to any number, bool or enum.

// clang-format off
LIVE_SETTING(Gain, front->setGain(frame, value),
    .name = "synth.gain", .shortName = "Gain", .type = Float,
    .maximum = 10, .initial = 0.2, .scale = Scale::Logarithmic, .port = "gain",
    .description = "Master gain, as a factor.")
LIVE_SETTING(Polyphony, front->setPolyphony(frame, value),
    .name = "synth.polyphony", .shortName = "Polyphony", .type = Int,
    .minimum = 1, .maximum = 65535, .initial = 256, .unit = "voices", .scale = Scale::Logarithmic, .port = "polyphony",
    .description = "Voices that may sound at once; past it the least audible one fades out. While running it "
                   "can be raised to 1024, or to the value it started with if that is more.")
LIVE_SETTING(Interpolation, front->setInterpolation(value),
    .name = "synth.interpolation", .shortName = "Interpolation", .type = Choice,
    .maximum = 3, .initial = 2, .choices = kInterpolations, .port = "interpolation",
    .description = "How new notes read between sample frames. Sinc is band-limited, for mastering.")
LIVE_SETTING(MinNoteLength, front->setMinNoteMs(value),
    .name = "synth.min-note-length", .shortName = "Shortest note", .type = Int,
    .maximum = 65535, .initial = 10, .unit = "ms", .scale = Scale::Logarithmic,
    .description = "A note is held at least this long, so that drum pads and zero-length notes sound.")
LIVE_SETTING(BankSelect, front->setBankSelect(value),
    .name = "synth.midi-bank-select", .shortName = "Bank select", .type = Choice,
    .maximum = 3, .initial = 1, .choices = kBankSelects,
    .description = "How controllers 0 and 32 choose a bank, until a GM, GS or XG reset says otherwise.")

LIVE_SETTING(NoteCut, front->setNoteCut(value),
    .name = "synth.note-cut", .shortName = "Note cut", .type = Int, .maximum = 2,
    .description = "Whether a key that is struck again cuts its earlier notes short, as early modules did: 0 never, "
                   "1 on drum channels, 2 on all.")
LIVE_SETTING(PortamentoTime, front->setPortamentoTime(value),
    .name = "synth.portamento-time", .shortName = "Portamento time", .type = Choice,
    .maximum = 2, .choices = kPortamentoTimes,
    .description = "Linear reads controllers 5 and 37 as milliseconds, and xg-gs reads 5 alone on a curve. Auto is "
                   "xg-gs until a channel gets 37.")
LIVE_SETTING(VelocityCurve, front->setVelocityCurve(value),
    .name = "synth.velocity-curve", .shortName = "Velocity curve", .type = Float, .minimum = -1,
    .description = "Above 0 a light touch plays louder, and below 0 softer. Velocity 64 becomes 90 at 0.5 and 32 at -0.5.")
LIVE_SETTING(HalfPedal, front->setHalfPedal(value),
    .name = "synth.half-pedal", .shortName = "Half pedal", .type = Bool, .initial = 1,
    .description = "Whether a sustain pedal that is less than half down lengthens releases.")
LIVE_SETTING(SongEffects, front->setSongEffects(frame, value),
    .name = "synth.song-effects", .shortName = "Songs' effects", .type = Bool, .initial = 1,
    .description = "Whether the effect messages of GS, XG and GM2 are obeyed. Off leaves the reverb and the chorus "
                   "as they are set here.")

LIVE_SETTING(ReverbActive, front->setEffect(frame, &ReverbSettings::active, value, usual, group),
    .name = "synth.reverb.active", .shortName = "Reverb", .type = Bool,
    .initial = 1, .port = "reverb",
    .description = "Whether the reverb runs.")
LIVE_SETTING(ReverbRoomSize, front->setEffect(frame, &ReverbSettings::roomSize, value, usual, group),
    .name = "synth.reverb.room-size", .shortName = "Room size", .type = Float,
    .initial = 0.2, .port = "reverb_room_size",
    .description = "How long the reverb rings.")
LIVE_SETTING(ReverbDamp, front->setEffect(frame, &ReverbSettings::damping, value, usual, group),
    .name = "synth.reverb.damp", .shortName = "Damping", .type = Float,
    .port = "reverb_damp",
    .description = "How much sooner the reverb's treble dies away.")
LIVE_SETTING(ReverbWidth, front->setEffect(frame, &ReverbSettings::width, value, usual, group),
    .name = "synth.reverb.width", .shortName = "Width", .type = Float,
    .maximum = 100, .initial = 0.5, .scale = Scale::Logarithmic, .port = "reverb_width",
    .description = "Stereo width of the reverb: 0 is mono, 1 is two unrelated sides.")
LIVE_SETTING(ReverbLevel, front->setEffect(frame, &ReverbSettings::level, value, usual, group),
    .name = "synth.reverb.level", .shortName = "Reverb level", .type = Float,
    .initial = 0.9, .port = "reverb_level",
    .description = "Output level of the reverb.")

LIVE_SETTING(ChorusActive, front->setEffect(frame, &ChorusSettings::active, value, usual, group),
    .name = "synth.chorus.active", .shortName = "Chorus", .type = Bool,
    .initial = 1, .port = "chorus",
    .description = "Whether the chorus runs.")
LIVE_SETTING(ChorusVoices, front->setEffect(frame, &ChorusSettings::voices, value, usual, group),
    .name = "synth.chorus.nr", .shortName = "Chorus voices", .type = Int,
    .maximum = 99, .initial = 3, .unit = "voices", .port = "chorus_voices",
    .description = "Delayed copies that the chorus adds.")
LIVE_SETTING(ChorusLevel, front->setEffect(frame, &ChorusSettings::level, value, usual, group),
    .name = "synth.chorus.level", .shortName = "Chorus level", .type = Float,
    .maximum = 10, .initial = 2, .port = "chorus_level",
    .description = "Output level of the chorus.")
LIVE_SETTING(ChorusSpeed, front->setEffect(frame, &ChorusSettings::speedHz, value, usual, group),
    .name = "synth.chorus.speed", .shortName = "Chorus speed", .type = Float,
    .minimum = 0.1, .maximum = 5, .initial = 0.3, .unit = "Hz", .scale = Scale::Logarithmic, .port = "chorus_speed",
    .description = "How fast the chorus's delays swing.")
LIVE_SETTING(ChorusDepth, front->setEffect(frame, &ChorusSettings::depthMs, value, usual, group),
    .name = "synth.chorus.depth", .shortName = "Chorus depth", .type = Float,
    .maximum = 256, .initial = 8, .unit = "ms", .scale = Scale::Logarithmic, .port = "chorus_depth",
    .description = "How far the chorus's delays swing.")
LIVE_SETTING(ChorusWaveform, front->setEffect(frame, &ChorusSettings::triangle, value, usual, group),
    .name = "synth.chorus.waveform", .shortName = "Chorus waveform", .type = Choice, .choices = kWaveforms,
    .description = "The shape in which the chorus's delays swing.")

LIVE_SETTING(ResetBetweenSongs, front.player().setResetChannels(value),
    .name = "player.reset-synth", .shortName = "Reset between songs",
    .type = Bool, .initial = 1,
    .description = "Whether programs and controllers are reset before the next song or repeat.")

LIVE_SETTING(LoopPoints, front.player().setUsesLoopPoints(value),
    .name = "player.loop-points", .shortName = "Loop points", .type = Bool, .initial = 1,
    .description = "Whether a song that marks a loop repeats that, and not the whole of itself.")

SETTING(SampleRate, .name = "synth.sample-rate", .shortName = "Sample rate", .type = Float,
    .minimum = 8000, .maximum = 384000, .initial = 44100, .unit = "Hz", .scale = Scale::Logarithmic,
    .description = "Output frames a second.")
SETTING(MidiChannels, .name = "synth.midi-channels", .shortName = "MIDI channels", .type = Int,
    .minimum = 16, .maximum = 256, .initial = 16, .unit = "channels",
    .description = "Channels that commands may name. A song always gets as many as it has.")
SETTING(AudioChannels, .name = "synth.audio-channels", .shortName = "Outputs", .type = Int,
    .minimum = 1, .maximum = 128, .initial = 1, .unit = "pairs",
    .description = "Stereo outputs of the library, each with its own effects. MIDI channel c plays on output c "
                   "modulo their number.")
SETTING(DefaultBank, .name = "synth.default-soundfont", .shortName = "Default bank", .type = Text,
    .description = "The bank to play when none is named. Empty means the system's General MIDI bank.")
SETTING(ScalaScale, .name = "synth.scala.scale", .shortName = "Scale", .type = Text,
    .description = "A Scala .scl file for all channels but drums. It becomes tuning program 0.")
SETTING(ScalaKeymap, .name = "synth.scala.keymap", .shortName = "Keymap", .type = Text,
    .description = "A Scala .kbm file. Without one the scale starts on key 60, at its usual pitch.")
SETTING(ReverbEngine, .name = "synth.reverb.engine", .shortName = "Reverb engine", .type = Text,
    .initialText = "fdn",
    .description = "Accepted for the scripts of FluidSynth. Tutti has one reverb, whatever this names.")
SETTING(LimiterActive, .name = "synth.limiter.active", .shortName = "Limiter", .type = Bool, .initial = 1,
    .description = "On limits all output, and off none. Unless it is set, floating-point samples in files and "
                   "from the library are not limited, and the rest is. The plug-in has no limiter.")
SETTING(LimiterCeiling, .name = "synth.limiter.output-limit", .shortName = "Ceiling", .type = Float,
    .minimum = 0.001, .initial = 1,
    .description = "The amplitude that no sample reaches. Limiting begins 1 dB under it.")
SETTING(LimiterAttack, .name = "synth.limiter.attack", .shortName = "Limiter attack", .type = Float,
    .minimum = 1, .maximum = 250, .initial = 5, .unit = "ms",
    .description = "How long before a peak the gain starts to fall, in files. Elsewhere it falls at once.")
SETTING(LimiterHold, .name = "synth.limiter.hold", .shortName = "Limiter hold", .type = Float,
    .maximum = 250, .initial = 25, .unit = "ms",
    .description = "How long the gain stays down after a peak. At 25 it stands still through any steady tone.")
SETTING(LimiterRelease, .name = "synth.limiter.release", .shortName = "Limiter release", .type = Float,
    .maximum = 250, .initial = 100, .unit = "ms",
    .description = "The time constant with which the gain comes back.")
SETTING(LimiterStages, .name = "synth.limiter.smoothing-stages", .shortName = "Limiter smoothing", .type = Int,
    .minimum = 1, .maximum = 3, .initial = 2,
    .description = "In files, 1 lowers the gain in a straight line, and more round its corners.")
SETTING(LimiterLink, .name = "synth.limiter.link-channels", .shortName = "Limiter link", .type = Float,
    .initial = 1,
    .description = "1 turns both sides down alike, and 0 each by itself.")
SETTING(CpuCores, .name = "synth.cpu-cores", .shortName = "Cores", .type = Int,
    .maximum = 256, .unit = "threads",
    .description = "Threads that render. 0 means all cores for files and one for live sound. It never changes "
                   "a sample.")
SETTING(Scheme, .name = "synth.scheme", .shortName = "Scheme", .type = Choice,
    .maximum = 2, .initial = 2, .choices = kSchemes,
    .description = "Scalar is the plain definition, vector runs in vector registers, and parallel is vector on "
                   "synth.cpu-cores threads.")
SETTING(InstructionSet, .name = "synth.instruction-set", .shortName = "Instruction set", .type = Choice,
    .maximum = 5, .choices = kInstructionSets,
    .description = "The vector instructions to use. Auto is the best that the processor has.")
SETTING(ThreadSafe, .name = "synth.threadsafe-api", .shortName = "Thread-safe", .type = Bool,
    .initial = 1,
    .description = "Off is single-caller mode: the library takes no lock, and calls may not overlap.")
SETTING(Verbose, .name = "synth.verbose", .shortName = "Verbose", .type = Bool,
    .description = "Logs each event and the start and end of each voice, with times, to standard error.")

SETTING(AudioDriver, .name = "audio.driver", .shortName = "Sound system", .type = Choice,
    .maximum = 6, .choices = kAudioDrivers,
    .description = "The sound system. Auto tries JACK, PulseAudio and ALSA in turn. PipeWire is reached as "
                   "PulseAudio is. Null keeps time without a device.")
SETTING(PeriodSize, .name = "audio.period-size", .shortName = "Period", .type = Int,
    .minimum = 16, .maximum = 8192, .initial = 256, .unit = "frames", .scale = Scale::Logarithmic,
    .description = "Frames rendered at a time. On JACK the server decides.")
SETTING(Periods, .name = "audio.periods", .shortName = "Periods", .type = Int,
    .maximum = 64, .unit = "periods",
    .description = "Periods that the device buffers, at least 2. 0 means 1024 frames' worth, from 3 to 16.")
SETTING(AudioPriority, .name = "audio.realtime-prio", .shortName = "Audio priority", .type = Int,
    .maximum = 99, .initial = 60,
    .description = "Real-time priority of the audio thread; 0 asks for none. On JACK the server decides.")
SETTING(AlsaDevice, .name = "audio.alsa.device", .shortName = "ALSA device", .type = Text,
    .initialText = "default",
    .description = "Any ALSA name, such as plughw:1 or one from .asoundrc, or part of a name from `tutti devices`. "
                   "Unless it is set, the first free card stands in for a default that fails.")
SETTING(PulseDevice, .name = "audio.pulseaudio.device", .shortName = "PulseAudio device", .type = Text,
    .initialText = "default",
    .description = "The PulseAudio output: default, or part of a name from `tutti devices`.")
SETTING(JackName, .name = "audio.jack.id", .shortName = "JACK name", .type = Text,
    .initialText = "tutti",
    .description = "The name of the JACK client that plays the sound.")
SETTING(JackAutoconnect, .name = "audio.jack.autoconnect", .shortName = "Connect outputs", .type = Bool,
    .initial = 1,
    .description = "Whether JACK outputs are connected to the sound card.")
SETTING(MidiDriver, .name = "midi.driver", .shortName = "MIDI system", .type = Choice,
    .maximum = 5, .choices = kMidiDrivers,
    .description = "Where live MIDI comes from. All three ALSA names mean its sequencer.")
SETTING(MidiPriority, .name = "midi.realtime-prio", .shortName = "MIDI priority", .type = Int,
    .maximum = 99, .initial = 50,
    .description = "Real-time priority of the MIDI thread; 0 asks for none. It stays below the audio thread's.")
SETTING(MidiAutoconnect, .name = "midi.autoconnect", .shortName = "Connect keyboards", .type = Bool,
    .initial = 1,
    .description = "Whether every hardware MIDI source is connected, also one plugged in later.")
SETTING(MidiSource, .name = "midi.source", .shortName = "MIDI source", .type = Text,
    .description = "If not empty, just the MIDI sources with this in their name are connected, programs too.")
SETTING(MidiPortName, .name = "midi.portname", .shortName = "MIDI name", .type = Text,
    .description = "The name under which other programs find the MIDI input, unless it is part of the JACK "
                   "client that plays the sound. Empty means tutti.")
SETTING(DynamicSampleLoading, .name = "synth.dynamic-sample-loading", .shortName = "Load on demand", .type = Bool,
    .description = "Whether the program, playing live, keeps only the samples of the selected presets in memory.")
SETTING(LockMemory, .name = "synth.lock-memory", .shortName = "Lock memory", .type = Bool,
    .initial = 1,
    .description = "Whether the program, playing live, keeps its memory from being swapped out.")

SETTING(FileType, .name = "audio.file.type", .shortName = "File type", .type = Text,
    .initialText = "auto",
    .description = "Type of a rendered file, such as wav, flac or raw. Auto follows the extension.")
SETTING(FileFormat, .name = "audio.file.format", .shortName = "Sample format", .type = Text,
    .initialText = "s16",
    .description = "Samples of a rendered file: s16, s24, s32, float, double, s8 or u8.")
SETTING(FileEndian, .name = "audio.file.endian", .shortName = "Byte order", .type = Text,
    .initialText = "auto",
    .description = "Byte order of a rendered file: auto, little, big or cpu.")
SETTING(FileQuality, .name = "audio.file.quality", .shortName = "Quality", .type = Float,
    .initial = 0.6,
    .description = "Quality of a rendered Ogg, Opus or MP3 file, from 0, the smallest, to 1, the best. "
                   "Unless it is set, MP3 has 0.8 and Opus its encoder's own choice.")
SETTING(FileName, .name = "audio.file.name", .shortName = "Recording", .type = Text,
    .description = "If not empty, the null output records its sound to this file as it plays.")

SETTING(ShellPort, .name = "shell.port", .shortName = "Shell port", .type = Int,
    .maximum = 65535, .initial = 9800,
    .description = "The TCP port on which -s serves the shell. 0 is any that is free.")
SETTING(ShellAddress, .name = "shell.address", .shortName = "Shell address", .type = Text,
    .description = "The IP address on which -s listens. Empty is loopback; 0.0.0.0 lets in the whole network.")
SETTING(ShellPrompt, .name = "shell.prompt", .shortName = "Prompt", .type = Text,
    .initialText = "> ",
    .description = "What the shell prints when it waits for a command.")
// clang-format on

#undef SETTING
#undef LIVE_SETTING
