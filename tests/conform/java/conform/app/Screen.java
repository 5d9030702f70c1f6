package conform.app;

import static conform.driver.Chance.*;

import android.app.Activity;
import android.os.Bundle;
import android.view.*;

/**
 * An activity with views, dialogs and menus. The recorder adds the callbacks that it does not
 * override.
 */
public class Screen extends Activity {
  private final ActivityCalls actions = new ActivityCalls(this);

  @Override
  protected void onCreate(Bundle state) {
    super.onCreate(state);
    actions.fill();
    react(actions);
  }

  @Override
  protected void onStart() {
    super.onStart();
    react(actions);
  }

  @Override
  protected void onResume() {
    super.onResume();
    react(actions);
  }

  @Override
  protected void onPause() {
    react(actions);
    super.onPause();
  }

  @Override
  protected void onStop() {
    react(actions);
    super.onStop();
  }

  @Override
  protected void onDestroy() {
    react(actions);
    super.onDestroy();
  }

  @Override
  public boolean onCreateOptionsMenu(Menu menu) {
    menu.add("item");
    return true;
  }

  @Override
  public void onCreateContextMenu(ContextMenu menu, View view, ContextMenu.ContextMenuInfo info) {
    menu.add("item");
  }

  @Override
  public boolean dispatchTouchEvent(MotionEvent event) {
    return super.dispatchTouchEvent(event);
  }

  @Override
  public boolean dispatchKeyEvent(KeyEvent event) {
    return super.dispatchKeyEvent(event);
  }

  public void onDeclaredClick(View view) {
    react(actions);
  }
}
