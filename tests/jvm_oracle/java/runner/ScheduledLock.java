package runner;

/** Takes the place of ReentrantLock. */
public final class ScheduledLock {
  private final Object held = new Object();

  public void lock() { Scheduler.lock(held); }

  public void unlock() { Scheduler.unlock(held); }
}
