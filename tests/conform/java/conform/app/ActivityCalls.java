package conform.app;

import static conform.driver.Chance.*;

import android.app.Activity;
import android.content.Intent;
import android.view.View;
import conform.driver.Action;

/** What any activity may do. */
public final class ActivityCalls implements Action {
  private final Activity activity;
  private final Dialogs dialogs;
  private final Registrations registrations;
  private Action widgets = () -> {};

  public ActivityCalls(Activity activity) {
    this.activity = activity;
    dialogs = new Dialogs(activity);
    registrations = new Registrations(activity);
    enlist(this);
  }

  void fill() {
    int layout = Widgets.anyLayout();
    if (percent(50)) {
      activity.setContentView(layout);
      widgets = new Widgets(activity, null, this);
    } else {
      View root = activity.getLayoutInflater().inflate(layout, null);
      activity.setContentView(root);
      widgets = new Widgets(activity, root, this);
    }
    if (percent(40)) activity.registerForContextMenu(activity.findViewById(R.id.badge));
  }

  @Override
  public void act() throws Exception {
    oneOf(
        widgets,
        dialogs,
        dialogs,
        registrations,
        this::ask,
        this::navigate,
        this::requestPermission);
  }

  public void ask() throws Exception {
    oneOf(
        () -> activity.isFinishing(),
        () -> activity.isDestroyed(),
        () -> activity.getApplicationContext(),
        () -> activity.getBaseContext());
  }

  public void navigate() throws Exception {
    oneOf(
        () -> activity.finish(),
        () -> activity.recreate(),
        () -> activity.invalidateOptionsMenu(),
        () -> activity.startActivityForResult(new Intent("pick"), 1));
  }

  public void requestPermission() {
    activity.requestPermissions(new String[] {"camera"}, 2);
  }
}
