package conform.app;

import static conform.driver.Chance.*;

import android.os.*;
import conform.driver.Action;
import java.util.List;

/** Posts, messages and a countdown on the main looper. */
public final class Posts extends Handler implements Action {
  private final Handler plain = new Handler(Looper.getMainLooper());
  private final List<Runnable> tasks =
      List.of(() -> react(this), () -> react(this), () -> react(this));
  private final CountDownTimer countdown =
      new CountDownTimer(250, 100) {
        @Override
        public void onTick(long left) {
          react(Posts.this::count);
        }

        @Override
        public void onFinish() {
          react(Posts.this::count);
        }
      };

  public Posts() {
    super(Looper.getMainLooper());
  }

  @Override
  public void act() throws Exception {
    oneOf(this::post, this::post, this::send, this::count);
  }

  @Override
  public void handleMessage(Message message) {
    react(this);
  }

  private void post() throws Exception {
    Runnable task = among(tasks);
    Handler handler = percent(80) ? plain : this;
    oneOf(
        () -> handler.post(task),
        () -> handler.post(task),
        () -> handler.postDelayed(task, below(200)),
        () -> handler.postAtFrontOfQueue(task),
        () -> handler.postAtTime(task, 1),
        () -> handler.removeCallbacks(task),
        () -> handler.removeCallbacksAndMessages(null));
  }

  private void send() throws Exception {
    int what = below(2);
    oneOf(
        () -> sendEmptyMessage(what),
        () -> sendEmptyMessageDelayed(what, 100),
        () -> sendMessage(obtainMessage(what)),
        () -> sendMessageDelayed(Message.obtain(), 100),
        () -> obtainMessage(what).sendToTarget(),
        () -> Message.obtain(this, what).sendToTarget(),
        () -> removeMessages(what),
        () -> removeCallbacksAndMessages(null));
  }

  private void count() throws Exception {
    oneOf(() -> countdown.start(), () -> countdown.cancel());
  }
}
