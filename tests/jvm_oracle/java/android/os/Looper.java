package android.os;

import java.util.ArrayList;
import java.util.List;
import runner.Scheduler;

public final class Looper {
  record Posted(Handler handler, Runnable work, boolean delayed) {}

  static final ThreadLocal<Looper> CURRENT = new ThreadLocal<>();

  final List<Posted> queue = new ArrayList<>();

  public static Looper getMainLooper() { return Scheduler.singleton(Looper.class, Looper::new); }

  public static Looper myLooper() { return Scheduler.isMainThread() ? getMainLooper() : CURRENT.get(); }

  public boolean hasWork() { return !queue.isEmpty(); }

  /** Work runs in order, but any may overtake what was delayed. */
  public void runNext() {
    int next = 0;
    while (next + 1 < queue.size() && queue.get(next).delayed() && Scheduler.below(2) == 0) ++next;
    queue.remove(next).work().run();
  }
}
