package conform.driver;

import static org.robolectric.shadows.ShadowLooper.shadowMainLooper;
import static org.robolectric.util.ReflectionHelpers.getField;

import android.os.SystemClock;
import android.view.*;
import android.widget.AdapterView;
import android.widget.SeekBar;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * Touches and keys, put into the queue of any window that still exists. It is the window that drops
 * or delivers them.
 */
final class Input {
  private static final List<Integer> KEYS =
      List.of(
          KeyEvent.KEYCODE_BACK,
          KeyEvent.KEYCODE_MENU,
          KeyEvent.KEYCODE_MENU,
          KeyEvent.KEYCODE_DPAD_DOWN,
          KeyEvent.KEYCODE_DPAD_RIGHT,
          KeyEvent.KEYCODE_DPAD_CENTER,
          KeyEvent.KEYCODE_A);

  private ViewRootImpl focused;
  private ViewRootImpl touched;
  private int x;
  private int y;

  void step() throws Exception {
    List<ViewRootImpl> roots = getField(WindowManagerGlobal.getInstance(), "mRoots");
    List<ViewRootImpl> windows = roots.stream().filter(root -> root.getView() != null).toList();
    if (touched != null) {
      release();
    } else if (!windows.isEmpty()) {
      ViewRootImpl window = Chance.recent(windows);
      focus(window);
      if (Chance.percent(70)) press(window);
      else
        Chance.oneOf(
            () -> type(window, Chance.among(KEYS)),
            () -> type(window, KeyEvent.KEYCODE_MENU),
            () -> move(window, MotionEvent.ACTION_SCROLL, InputDevice.SOURCE_MOUSE));
    }
  }

  private void focus(ViewRootImpl window) {
    if (focused == window) return;
    if (focused != null && focused.getView() != null)
      Hidden.call(focused, "windowFocusChanged", false, true);
    Hidden.call(window, "windowFocusChanged", true, true);
    focused = window;
  }

  /** The finger may stay down while other steps are taken. */
  private void press(ViewRootImpl window) {
    List<View> targets = new ArrayList<>();
    collect(window.getView(), targets);
    int[] corner = {0, 0};
    View target = targets.isEmpty() || Chance.percent(5) ? window.getView() : Chance.among(targets);
    target.getLocationInWindow(corner);
    x = corner[0] + Chance.below(Math.max(1, target.getWidth()));
    y = corner[1] + target.getHeight() / 2;
    touched = window;
    move(window, MotionEvent.ACTION_DOWN, InputDevice.SOURCE_TOUCHSCREEN);
    if (Chance.percent(15)) shadowMainLooper().idleFor(Duration.ofMillis(700));
    if (Chance.percent(80)) release();
  }

  private void release() {
    move(touched, MotionEvent.ACTION_UP, InputDevice.SOURCE_TOUCHSCREEN);
    touched = null;
  }

  private void move(ViewRootImpl window, int action, int source) {
    MotionEvent event =
        MotionEvent.obtain(SystemClock.uptimeMillis(), SystemClock.uptimeMillis(), action, x, y, 0);
    event.setSource(source);
    window.dispatchInputEvent(event);
  }

  private static void type(ViewRootImpl window, int key) {
    for (int action : new int[] {KeyEvent.ACTION_DOWN, KeyEvent.ACTION_UP})
      window.dispatchInputEvent(
          new KeyEvent(SystemClock.uptimeMillis(), SystemClock.uptimeMillis(), action, key, 0));
  }

  private static void collect(View view, List<View> targets) {
    if (view.getVisibility() != View.VISIBLE || view.getHeight() == 0) return;
    if (view.isClickable() || view instanceof SeekBar || view.getParent() instanceof AdapterView)
      targets.add(view);
    for (int i = 0; view instanceof ViewGroup group && i < group.getChildCount(); i++)
      collect(group.getChildAt(i), targets);
  }
}
