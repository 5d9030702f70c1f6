package runner;

/** Takes the place of java.lang.Thread. */
public class ScheduledThread implements Runnable {
  private final Runnable target;
  private boolean alive;

  public ScheduledThread() { this(null); }

  public ScheduledThread(Runnable target) { this.target = target; }

  @Override public void run() { target.run(); }

  public void start() {
    alive = true;
    Scheduler.spawn(() -> {
      run();
      alive = false;
    });
  }

  public void join() { Scheduler.await(() -> !alive); }

  /** The time may run out at once. */
  public void join(long milliseconds) {
    if (Scheduler.below(2) == 0) join();
  }
}
