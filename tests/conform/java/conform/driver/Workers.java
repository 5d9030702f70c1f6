package conform.driver;

import android.app.IntentService;
import android.os.AsyncTask;
import android.os.Looper;
import java.util.*;
import java.util.concurrent.*;
import org.robolectric.Shadows;
import org.robolectric.util.ReflectionHelpers;

/**
 * Background threads that run one at a time, when a step says so. A seed then gives the same
 * history each time.
 */
public final class Workers implements Scenario {
  private static final List<Runnable> pending = new ArrayList<>();
  private static final List<Action> endings = new ArrayList<>();
  private static final List<Action> ticks = new ArrayList<>();

  /** The JDK's own submit() and futures, over a queue that the steps empty. */
  public static final ExecutorService EXECUTOR =
      new AbstractExecutorService() {
        @Override
        public void execute(Runnable task) {
          pending.add(task);
        }

        @Override
        public void shutdown() {}

        @Override
        public List<Runnable> shutdownNow() {
          return List.of();
        }

        @Override
        public boolean isShutdown() {
          return false;
        }

        @Override
        public boolean isTerminated() {
          return false;
        }

        @Override
        public boolean awaitTermination(long timeout, TimeUnit unit) {
          return false;
        }
      };

  Workers(Action... actors) {
    pending.clear();
    AsyncTask.setDefaultExecutor(EXECUTOR);
    for (Action actor : actors) Chance.enlist(actor);
  }

  @Override
  public void step() throws Exception {
    if (!pending.isEmpty() && Chance.percent(70))
      elsewhere(pending.remove(Chance.below(pending.size())));
    else if (!ticks.isEmpty() && Chance.percent(50)) Chance.among(ticks).act();
    else Chance.letAppAct();
  }

  @Override
  public void end() throws Exception {
    for (Action ending : endings) ending.act();
    endings.clear();
    ticks.clear();
  }

  public static void atEnd(Action ending) {
    endings.add(ending);
  }

  /**
   * Keeps the timer's thread in a task of this class, which a step ends so that the tasks that are
   * due can run.
   */
  public static Timer pace(Timer timer) {
    Semaphore parked = new Semaphore(0);
    Semaphore released = new Semaphore(0);
    Thread[] thread = new Thread[1];
    Action park =
        () ->
            timer.schedule(
                new TimerTask() {
                  @Override
                  public void run() {
                    thread[0] = Thread.currentThread();
                    parked.release();
                    released.acquireUninterruptibly();
                  }
                },
                2);
    Action awaitParked =
        () -> {
          while (!parked.tryAcquire(1, TimeUnit.MILLISECONDS)
              && (thread[0] == null || thread[0].isAlive())) continue;
        };
    Chance.attempt(park);
    Chance.attempt(awaitParked);
    ticks.add(
        () -> {
          Chance.attempt(park);
          released.release();
          awaitParked.act();
        });
    endings.add(
        () -> {
          timer.cancel();
          released.release();
        });
    return timer;
  }

  /** Waits for a thread that the app has started, which is no call of the app's. */
  public static void finish(Thread thread) {
    Chance.attempt(thread::join);
  }

  public static void finishIntents(IntentService service) {
    Shadows.shadowOf(ReflectionHelpers.<Looper>getField(service, "mServiceLooper")).idle();
  }

  static void elsewhere(Runnable task) {
    Thread thread = new Thread(task);
    Throwable[] failure = new Throwable[1];
    thread.setUncaughtExceptionHandler((failed, error) -> failure[0] = error);
    thread.start();
    finish(thread);
    if (failure[0] != null) Run.crash(failure[0]);
  }
}
