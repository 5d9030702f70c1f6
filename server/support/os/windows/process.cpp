#include "support/os/process.h"

#include <csignal>
#include <cstdio>
#include <mutex>
#include <utility>

#include <fcntl.h>
#include <io.h>
#include <windows.h>

namespace hindsight::os {
namespace {

HANDLE handle_of(Output output) {
  return GetStdHandle(output == Output::Standard ? STD_OUTPUT_HANDLE : STD_ERROR_HANDLE);
}

/// Windows calls a handler on a new thread, and passes it no state.
std::mutex reaction_mutex;
std::function<void(int)> reaction;

BOOL WINAPI on_console_event(DWORD event) {
  const std::scoped_lock lock(reaction_mutex);
  if (!reaction) return FALSE;
  reaction(event == CTRL_C_EVENT ? SIGINT : SIGTERM);
  return TRUE;
}

}  // namespace

// The manifest makes UTF-8 the code page of arguments and of the environment.
void prepare_process() {
  for (std::FILE* stream : {stdin, stdout, stderr}) _setmode(_fileno(stream), _O_BINARY);
  SetConsoleOutputCP(CP_UTF8);
  // A buffer that is flushed in the middle of a character would garble it, and so would none at all.
  constexpr std::size_t kBufferSize = std::size_t{1} << 16U;
  std::setvbuf(stdout, nullptr, _IOFBF, kBufferSize);
}

bool is_terminal(Output output) {
  DWORD mode = 0;
  return GetConsoleMode(handle_of(output), &mode) != 0 &&
         SetConsoleMode(handle_of(output), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0;
}

std::optional<std::size_t> read_standard_input(std::span<char> buffer) {
  DWORD count = 0;
  const bool succeeded = ReadFile(GetStdHandle(STD_INPUT_HANDLE), buffer.data(), buffer.size(), &count, nullptr) != 0;
  return succeeded || GetLastError() == ERROR_BROKEN_PIPE ? std::optional<std::size_t>(count) : std::nullopt;
}

bool write_standard_output(std::string_view bytes) {
  for (DWORD count = 0; !bytes.empty(); bytes.remove_prefix(count)) {
    if (WriteFile(handle_of(Output::Standard), bytes.data(), bytes.size(), &count, nullptr) == 0) return false;
  }
  return true;
}

bool is_alive(int process) {
  const HANDLE handle = OpenProcess(SYNCHRONIZE, FALSE, process);
  if (handle == nullptr) return GetLastError() == ERROR_ACCESS_DENIED;
  const bool is_running = WaitForSingleObject(handle, 0) == WAIT_TIMEOUT;
  CloseHandle(handle);
  return is_running;
}

void give_way_to_other_threads() { SetThreadPriority(GetCurrentThread(), THREAD_PRIORITY_LOWEST); }

struct SignalWatch::State {};

SignalWatch::SignalWatch(Signals, std::function<void(int)> react) {
  reaction = std::move(react);
  SetConsoleCtrlHandler(on_console_event, TRUE);
}

SignalWatch::~SignalWatch() {
  SetConsoleCtrlHandler(on_console_event, FALSE);
  const std::scoped_lock lock(reaction_mutex);
  reaction = nullptr;
}

}  // namespace hindsight::os
