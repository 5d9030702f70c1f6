package runner;

import java.util.concurrent.Executor;

/** Takes the place of Executors. */
public final class ScheduledExecutors {
  public static Executor newCachedThreadPool() { return Scheduler::spawn; }
}
