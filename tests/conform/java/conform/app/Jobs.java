package conform.app;

import static conform.driver.Chance.*;

import conform.driver.Action;
import conform.driver.Run;
import conform.driver.Workers;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.*;

/** Threads, futures, latches and timers. */
public final class Jobs implements Action {
  private Thread thread;
  private Future<?> future;
  private Timer timer;
  private TimerTask timed;
  private int runs;

  @Override
  public void act() throws Exception {
    oneOf(this::useThread, this::useFuture, this::useLatch, this::useTimer);
  }

  private void useThread() throws Exception {
    if (thread == null || percent(40)) {
      thread =
          percent(50)
              ? new Thread(() -> runs++)
              : Run.unposted(
                  new Thread() {
                    @Override
                    public void run() {}
                  });
    }
    if (percent(70)) thread.start();
    if (percent(50)) thread.join();
    Workers.finish(thread);
  }

  private void useFuture() throws Exception {
    if (future == null || percent(30))
      future =
          percent(50)
              ? Workers.EXECUTOR.submit(() -> runs++)
              : Workers.EXECUTOR.submit(
                  () -> {
                    runs++;
                  });
    future.get(0, TimeUnit.SECONDS);
  }

  private void useLatch() throws Exception {
    int count = below(2);
    CountDownLatch latch = new CountDownLatch(count);
    Thread counter = new Thread(() -> latch.countDown());
    if (count > 0) counter.start();
    latch.await();
    Workers.finish(counter);
  }

  private void useTimer() throws Exception {
    if (timer == null) timer = Workers.pace(new Timer(true));
    if (timed != null && percent(40)) {
      oneOf(() -> timed.cancel(), () -> timer.cancel());
      return;
    }
    timed =
        Run.unposted(
            new TimerTask() {
              @Override
              public void run() {}
            });
    oneOf(
        () -> timer.schedule(timed, 0),
        () -> timer.scheduleAtFixedRate(timed, 0, TimeUnit.DAYS.toMillis(1)));
  }
}
