package runner;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * One run of an app. Its threads are real, but only one runs at a time and the seed decides which, so a run can be
 * repeated. It ends when no thread can go on, after too many steps, or when an exception leaves a thread.
 */
public final class Scheduler {
  private static final int MOST_STEPS = 600;
  private static final int MOST_THREADS = 16;
  private static final ExecutorService POOL = Executors.newCachedThreadPool();

  /** Unwinds the threads of a run that has ended. No generated app catches it. */
  private static final class Stop extends Error {
    Stop() { super(null, null, false, false); }
  }

  private static final class Task {
    final Semaphore turn = new Semaphore(0);
    final Deque<Object> monitors = new ArrayDeque<>();
    BooleanSupplier ready = () -> true;
  }

  private static Scheduler run;

  private final Random random;
  private final int preemptionPercent;
  private final List<Task> tasks = new ArrayList<>();
  private final Map<Object, Object> singletons = new IdentityHashMap<>();
  private final Semaphore ended = new Semaphore(0);
  private Task main;
  private Task current;
  private int steps;
  private int initialisers;
  private boolean stopping;
  private Throwable crash;

  private Scheduler(long seed) {
    random = new Random(seed * 0x9e3779b97f4a7c15L);
    preemptionPercent = 5 + random.nextInt(45);
  }

  /** Returns the exception that ended the run, if one did. */
  static Throwable run(long seed, Runnable mainThread) {
    run = new Scheduler(seed);
    spawn(mainThread);
    run.main = run.tasks.get(0);
    run.handOver();
    run.ended.acquireUninterruptibly();
    return run.crash;
  }

  public static int below(int count) { return run.random.nextInt(count); }

  public static boolean isMainThread() { return run.current == run.main; }

  /** The run's one object for this key. */
  public static <T> T singleton(Class<T> key, Supplier<T> maker) {
    return key.cast(run.singletons.computeIfAbsent(key, unused -> maker.get()));
  }

  public static void spawn(Runnable body) {
    Scheduler owner = run;
    if (owner.tasks.size() == MOST_THREADS) owner.stopping = true;
    if (owner.stopping) throw new Stop();
    Task task = new Task();
    owner.tasks.add(task);
    POOL.execute(() -> {
      try {
        owner.awaitTurn(task);
        body.run();
      } catch (Throwable thrown) {
        if (!owner.stopping) owner.crash = thrown;
        owner.stopping = true;
      }
      owner.tasks.remove(task);
      owner.handOver();
    });
  }

  /** Another thread may run here. Not inside a class initialiser, for which the JVM itself would make that one wait. */
  public static void step() {
    if (++run.steps > MOST_STEPS) run.stopping = true;
    if (run.stopping) throw new Stop();
    if (run.initialisers == 0 && below(100) < run.preemptionPercent) pause(() -> true);
  }

  public static void await(BooleanSupplier condition) {
    step();
    if (!condition.getAsBoolean()) pause(condition);
  }

  public static void lock(Object monitor) {
    Task task = run.current;
    await(() -> isFree(monitor, task));
    task.monitors.push(monitor);
  }

  public static void unlock(Object monitor) { run.current.monitors.removeFirstOccurrence(monitor); }

  /** Takes the place of Object.wait, whose time may run out at any moment. */
  public static void waitOn(Object monitor, long milliseconds) {
    Task task = run.current;
    List<Object> held = new ArrayList<>(task.monitors);
    task.monitors.removeIf(other -> other == monitor);
    try {
      pause(() -> isFree(monitor, task));
    } finally {
      task.monitors.clear();
      task.monitors.addAll(held);
    }
  }

  public static void unlockLatest() { run.current.monitors.pop(); }

  public static void enterInitialiser() { ++run.initialisers; }

  public static void leaveInitialiser() { --run.initialisers; }

  private static boolean isFree(Object monitor, Task task) {
    return run.tasks.stream().noneMatch(other -> other != task && other.monitors.contains(monitor));
  }

  private static void pause(BooleanSupplier until) {
    Scheduler owner = run;
    Task task = owner.current;
    task.ready = until;
    owner.handOver();
    owner.awaitTurn(task);
  }

  private void awaitTurn(Task task) {
    task.turn.acquireUninterruptibly();
    if (stopping) throw new Stop();
  }

  private void handOver() {
    List<Task> ready = new ArrayList<>(tasks);
    if (!stopping) ready.removeIf(task -> !task.ready.getAsBoolean());
    stopping |= ready.isEmpty();
    if (tasks.isEmpty()) {
      ended.release();
      return;
    }
    current = stopping ? tasks.get(0) : ready.get(random.nextInt(ready.size()));
    current.turn.release();
  }
}
