#include "lsp/serve.h"

#include <chrono>
#include <cstdio>
#include <memory>
#include <span>
#include <string>
#include <thread>
#include <utility>

#include <boost/asio/executor_work_guard.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/thread_pool.hpp>
#include <boost/asio/write.hpp>
#include <fmt/format.h>

#include "lsp/framing.h"
#include "lsp/server.h"
#include "support/error.h"
#include "support/os/process.h"

namespace hindsight::lsp {
namespace {

namespace asio = boost::asio;
using IoError = boost::system::error_code;

/// More than there are cores, so that a hover never queues behind slow requests.
constexpr std::size_t kRequestThreads = 8;
constexpr std::chrono::seconds kLivenessInterval{1};
/// How long the last messages may wait for a client that has stopped reading.
constexpr std::chrono::seconds kLastWords{1};

constexpr std::size_t kReadSize = std::size_t{1} << 16U;

/// Both calls block, since Windows has no other way to wait for the pipes that an editor gives its server.
struct Channel {
  /// Nothing, or 0, once the client has gone.
  std::function<std::optional<std::size_t>(std::span<char>)> read;
  std::function<bool(std::string_view)> write;
};

Channel accept_client(std::uint16_t port) {
  struct Link {
    asio::io_context context;
    asio::ip::tcp::socket socket{context};
  };
  const auto link = std::make_shared<Link>();
  try {
    asio::ip::tcp::acceptor acceptor(link->context, {asio::ip::address_v4::loopback(), port});
    std::fprintf(stderr, "hindsight: listening on 127.0.0.1:%u\n", acceptor.local_endpoint().port());
    std::fflush(stderr);
    acceptor.accept(link->socket);
    link->socket.set_option(asio::ip::tcp::no_delay(true));
  } catch (const boost::system::system_error& error) {
    throw InputError(fmt::format("cannot listen on port {}: {}", port, error.code().message()));
  }
  return {.read =
              [link](std::span<char> buffer) {
                IoError gone;
                return link->socket.read_some(asio::buffer(buffer.data(), buffer.size()), gone);
              },
          .write =
              [link](std::string_view bytes) {
                IoError gone;
                return asio::write(link->socket, asio::buffer(bytes), gone) == bytes.size();
              }};
}

/// Nobody joins its thread, since a client may neither write nor read ever again.
std::shared_ptr<asio::io_context> start_waiter() {
  auto waiter = std::make_shared<asio::io_context>();
  std::thread([waiter, keep_running = asio::make_work_guard(*waiter)] { waiter->run(); }).detach();
  return waiter;
}

/// Moves bytes between one client and the server, on the thread that calls `run`.
class Connection {
 public:
  Connection(Channel channel, unsigned jobs) : channel_(std::move(channel)), server_(transport(), jobs) {}

  int run() {
    const auto keep_running = asio::make_work_guard(*context_);
    read();
    context_->run();
    server_.stop();
    pool_.join();
    return server_.exit_status();
  }

 private:
  Transport transport() {
    return {.send = [this](const std::string& body) { post([this, bytes = frame(body)] { enqueue(bytes); }); },
            .run_in_pool = [this](std::function<void()> task) { asio::post(pool_, std::move(task)); },
            .exit = [this] { finish(); },
            // A client in another container has a number that means nothing here.
            .follow = [this](int process) { process > 0 && os::is_alive(process) ? follow(process) : void(); }};
  }

  void post(std::function<void()> task) { asio::post(*context_, std::move(task)); }

  template <class Blocking, class Then>
  void await(asio::io_context& waiter, Blocking blocking, Then then) {
    asio::post(waiter, [context = context_, blocking = std::move(blocking), then] {
      asio::post(*context, [then, result = blocking()] { then(result); });
    });
  }

  void read() {
    await(
        *reader_,
        [read_some = channel_.read] {
          std::string bytes(kReadSize, '\0');
          bytes.resize(read_some(bytes).value_or(0));
          return bytes;
        },
        [this](const std::string& bytes) {
          for (const Frame& message : deframer_.feed(bytes)) {
            if (!finishing_) server_.receive(message);
          }
          bytes.empty() || finishing_ ? finish() : read();
        });
  }

  void enqueue(const std::string& bytes) {
    waiting_ += bytes;
    if (!writing_) write();
  }

  void write() {
    writing_ = !waiting_.empty();
    if (!writing_) return stop_if_done();
    await(
        *writer_, [write_all = channel_.write, bytes = std::exchange(waiting_, {})] { return write_all(bytes); },
        [this](bool is_written) { is_written ? write() : context_->stop(); });
  }

  void follow(int process) {
    timer_.expires_after(kLivenessInterval);
    timer_.async_wait([this, process](const IoError&) {
      if (!finishing_) os::is_alive(process) ? follow(process) : finish();
    });
  }

  /// Stops once the responses that are already on their way have been written.
  void finish() {
    if (std::exchange(finishing_, true)) return;
    timer_.expires_after(kLastWords);
    timer_.async_wait([this](const IoError&) { context_->stop(); });
    post([this] {
      drained_ = true;
      stop_if_done();
    });
  }

  void stop_if_done() {
    if (drained_ && !writing_) context_->stop();
  }

  const Channel channel_;
  /// Shared with the reader and the writer, which outlive this.
  const std::shared_ptr<asio::io_context> context_ = std::make_shared<asio::io_context>();
  os::SignalWatch signals_{os::Signals::OfServing, [this](int) { post([this] { finish(); }); }};
  const std::shared_ptr<asio::io_context> reader_ = start_waiter();
  const std::shared_ptr<asio::io_context> writer_ = start_waiter();
  asio::steady_timer timer_{*context_};
  asio::thread_pool pool_{kRequestThreads};

  Deframer deframer_;
  std::string waiting_;
  bool writing_ = false;
  bool finishing_ = false;
  bool drained_ = false;
  Server server_;
};

}  // namespace

int serve(const ServeOptions& options) {
  Channel client =
      options.port ? accept_client(*options.port) : Channel{os::read_standard_input, os::write_standard_output};
  return Connection(std::move(client), options.jobs).run();
}

}  // namespace hindsight::lsp
