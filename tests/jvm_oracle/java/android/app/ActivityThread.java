package android.app;

import android.os.Looper;
import runner.Scheduler;

/** The main thread: the user and the system act at random, between the work that was posted. */
public final class ActivityThread {
  private static final int EVENTS = 24;

  private enum State { DESTROYED, CREATED, STARTED, RESUMED, PAUSED, STOPPED }

  private final Class<?> type;
  private Activity activity;
  private State state = State.DESTROYED;

  private ActivityThread(Class<?> type) { this.type = type; }

  public static boolean isStarted(Activity activity) { return activity.started; }

  public static void afterEachStart(Activity activity, Runnable work) { activity.afterStart.add(work); }

  public static void run(Class<?> type) {
    ActivityThread thread = new ActivityThread(type);
    Looper looper = Looper.getMainLooper();
    int eagerness = 1 + Scheduler.below(3);
    for (int i = 0; i < EVENTS; ++i) {
      Scheduler.step();
      if (looper.hasWork() && Scheduler.below(4) < eagerness) looper.runNext();
      else if (thread.state == State.RESUMED && Scheduler.below(4) > 0) thread.activity.views[Scheduler.below(3)].use();
      else thread.state = thread.advance();
    }
  }

  private State advance() {
    boolean returns = Scheduler.below(2) == 0;
    switch (state) {
      case DESTROYED: return create();
      case CREATED: return start();
      case STARTED: return resume();
      case RESUMED:
        activity.onPause();
        return State.PAUSED;
      case PAUSED:
        if (returns) return resume();
        activity.started = false;
        activity.onStop();
        return State.STOPPED;
      default:
        if (returns) {
          activity.onRestart();
          return start();
        }
        activity.onDestroy();
        return State.DESTROYED;
    }
  }

  private State create() {
    try {
      activity = (Activity) type.getConstructor().newInstance();
    } catch (ReflectiveOperationException error) {
      throw new IllegalStateException(error);
    }
    activity.onCreate(null);
    return State.CREATED;
  }

  private State start() {
    activity.onStart();
    activity.started = true;
    for (Runnable work : activity.afterStart.toArray(new Runnable[0])) work.run();
    return State.STARTED;
  }

  private State resume() {
    activity.onResume();
    return State.RESUMED;
  }
}
