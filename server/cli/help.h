#pragma once

// What `--help` says around the options.

namespace hindsight::cli {

inline constexpr const char* kProgramPurpose =
    "Hindsight proves that a line of an Android app cannot fail in any order of callbacks,\nor shows the order in "
    "which it does.\n";

inline constexpr const char* kProgramHelp = R"(Examples:
  hindsight verify                  the newest build of the Gradle project here
  hindsight verify app-debug.apk    one app, with the bundled rules
  hindsight verify --help           the options of a command)";

inline constexpr const char* kVerifyHelp = R"(Examples:
  hindsight verify
  hindsight verify app-debug.apk --spec rules/
  hindsight verify --at Ticker.java:14 --timeout 60 --verbose
  hindsight verify --reach Ticker.java:14
  hindsight verify --output report.html
  hindsight verify --baseline baseline.json --output report.sarif

Exit status: 0 all refuted, 1 an alarm, 3 no alarm but an unknown, 2 bad usage or input.)";

inline constexpr const char* kExplainHelp = R"(Examples:
  hindsight explain app-debug.apk --trace crash.txt
  adb logcat -d -b crash | hindsight explain --trace -
  hindsight explain old.apk --trace crash.txt --fixed new.apk

Exit status: 1 a history is shown, 3 none was found, 0 the crash is impossible in the --fixed build,
2 bad usage or input, such as a trace of another build.)";

inline constexpr const char* kInspectHelp = R"(Examples:
  hindsight inspect app-debug.apk --brief
  hindsight inspect app-debug.apk --listing MainActivity)";

inline constexpr const char* kMergeHelp = R"(Examples:
  hindsight merge shard-*.json --output report.json
  hindsight merge report.json --output report.html

The exit status is that of `verify`.)";

inline constexpr const char* kCheckHelp = R"(Example:
  hindsight check rules/

Exit status: 0 no error, 1 an error in the rules, 2 bad usage or input.)";

inline constexpr const char* kTestHelp = R"(Example:
  hindsight test rules/

Exit status: 0 all examples pass, 1 one fails, 2 bad usage or input, or no example.)";

inline constexpr const char* kFmtHelp = R"(Example:
  hindsight fmt --check rules/)";

inline constexpr const char* kReplayHelp = R"(Examples:
  hindsight replay history.txt --spec rules/
  hindsight replay report.json)";

inline constexpr const char* kLspHelp = R"(Example:
  hindsight lsp --stdio)";

}  // namespace hindsight::cli
