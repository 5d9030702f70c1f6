package androidx.lifecycle;

import android.app.Activity;
import android.app.ActivityThread;
import android.os.Handler;
import android.os.Looper;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;

public abstract class LiveData<T> {
  private final class Watch {
    Observer<? super T> observer;
    BooleanSupplier isActive;
    int seen;
  }

  private final List<Watch> watches = new CopyOnWriteArrayList<>();
  private T value;
  private int version;
  private boolean dispatching;

  public void observe(LifecycleOwner owner, Observer<? super T> observer) {
    ActivityThread.afterEachStart((Activity) owner, this::dispatch);
    watch(observer, () -> ActivityThread.isStarted((Activity) owner));
  }

  public void observeForever(Observer<? super T> observer) { watch(observer, () -> true); }

  public T getValue() { return value; }

  protected void setValue(T value) {
    this.value = value;
    ++version;
    dispatch();
  }

  protected void postValue(T value) { new Handler(Looper.getMainLooper()).post(() -> setValue(value)); }

  private void watch(Observer<? super T> observer, BooleanSupplier isActive) {
    Watch watch = new Watch();
    watch.observer = observer;
    watch.isActive = isActive;
    watches.add(watch);
    dispatch();
  }

  /** A value that an observer sets is delivered after that observer returns. */
  private void dispatch() {
    if (dispatching) return;
    dispatching = true;
    for (int sent = -1; sent != version;) {
      sent = version;
      for (Watch watch : watches) {
        if (watch.seen == version || !watch.isActive.getAsBoolean()) continue;
        watch.seen = version;
        watch.observer.onChanged(value);
      }
    }
    dispatching = false;
  }
}
