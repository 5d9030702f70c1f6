package conform.driver;

import static org.robolectric.util.ReflectionHelpers.getField;

import android.app.*;
import android.app.servertransaction.*;
import android.content.*;
import android.content.pm.ActivityInfo;
import android.content.res.CompatibilityInfo;
import android.content.res.Configuration;
import android.os.*;
import android.util.MergedConfiguration;
import android.view.View;
import android.view.WindowManagerGlobal;
import com.android.internal.content.ReferrerIntent;
import java.util.*;
import org.robolectric.RuntimeEnvironment;

/**
 * Sends ActivityThread the transactions that the system does. Which callbacks follow, and in what
 * order, is up to it.
 */
final class Activities implements Scenario {
  private final Context context = RuntimeEnvironment.getApplication();
  private final ActivityInfo info = new ActivityInfo();
  private final List<IBinder> live = new ArrayList<>();
  private final Input input = new Input();
  private int configurations;

  Activities(Class<? extends Activity> type, int theme) {
    info.applicationInfo = context.getApplicationInfo();
    info.packageName = context.getPackageName();
    info.name = type.getName();
    info.theme = theme;
    info.configChanges = -1;
    launch();
  }

  @Override
  public void step() throws Exception {
    if (live.isEmpty()) {
      launch();
    } else if (Chance.percent(50)) {
      input.step();
    } else if (Chance.percent(15)) {
      SystemServer.notifyApp();
    } else {
      change(Chance.recent(live));
    }
  }

  @Override
  public void end() {
    List.copyOf(live).forEach(this::destroy);
    Run.settle();
    // A crash leaves these behind.
    Map<?, ?> records = getField(SystemServer.process(), "mActivities");
    records.clear();
    List<View> windows = getField(WindowManagerGlobal.getInstance(), "mViews");
    for (View window : List.copyOf(windows)) {
      try {
        WindowManagerGlobal.getInstance().removeView(window, true);
      } catch (RuntimeException error) {
        // The history has ended.
      }
    }
    for (String list : List.of("mViews", "mRoots", "mParams", "mDyingViews"))
      Hidden.call(getField(WindowManagerGlobal.getInstance(), list), "clear");
  }

  private void change(IBinder token) throws Exception {
    if (SystemServer.finishing.contains(token)) {
      Chance.oneOf(() -> send(token, null, pause()), () -> destroy(token));
      return;
    }
    Chance.oneOf(
        () -> send(token, null, resume()),
        () -> send(token, null, resume()),
        () -> send(token, null, pause()),
        () -> send(token, null, Hidden.call(StopActivityItem.class, "obtain")),
        () ->
            send(
                token,
                ActivityRelaunchItem.obtain(
                    null, null, 0, new MergedConfiguration(configuration()), false),
                front()),
        () ->
            send(
                token,
                NewIntentItem.obtain(List.of(new ReferrerIntent(new Intent(), "other")), false),
                resume()),
        () -> send(token, ActivityResultItem.obtain(List.of(result(token))), resume()),
        () -> reconfigure(token),
        () -> Chance.oneOf(() -> destroy(token), this::launch));
  }

  private void launch() {
    IBinder token = new Binder();
    live.add(token);
    SystemServer.tokens.add(token);
    Intent intent = new Intent().setClassName(info.packageName, info.name);
    send(
        token,
        Hidden.call(
            LaunchActivityItem.class,
            "obtain",
            intent,
            info,
            configuration(),
            new Configuration(),
            CompatibilityInfo.DEFAULT_COMPATIBILITY_INFO),
        front());
  }

  private void destroy(IBinder token) {
    live.remove(token);
    send(token, null, DestroyActivityItem.obtain(SystemServer.finishing.contains(token), 0));
  }

  /**
   * Up to Android 10 the mode of a window has a message of its own. Since then it is part of the
   * configuration.
   */
  private void reconfigure(IBinder token) throws Exception {
    Configuration changed = new Configuration();
    changed.seq = ++configurations;
    changed.screenHeightDp = 880 + Chance.below(20);
    changed.windowConfiguration.setWindowingMode(
        Chance.among(
            List.of(
                WindowConfiguration.WINDOWING_MODE_FULLSCREEN,
                WindowConfiguration.WINDOWING_MODE_PINNED)));
    String item =
        Build.VERSION.SDK_INT > 29
            ? "ActivityConfiguration"
            : Chance.among(List.of("ActivityConfiguration", "MultiWindowMode", "PipMode"));
    send(
        token,
        Hidden.call(
            Class.forName("android.app.servertransaction." + item + "ChangeItem"),
            "obtain",
            changed,
            Chance.percent(50)),
        null);
  }

  private Configuration configuration() {
    return new Configuration(context.getResources().getConfiguration());
  }

  /**
   * Without a request of this run, it answers one that the activity made before its process died.
   */
  private static ResultInfo result(IBinder token) {
    SystemServer.Request request =
        SystemServer.requests.stream()
            .filter(each -> each.activity() == token)
            .findFirst()
            .orElse(new SystemServer.Request(token, null, 1));
    SystemServer.requests.remove(request);
    return new ResultInfo(request.who(), request.code(), Activity.RESULT_OK, null);
  }

  private static ActivityLifecycleItem front() {
    return Chance.percent(85) ? resume() : pause();
  }

  private static ActivityLifecycleItem resume() {
    return Hidden.call(ResumeActivityItem.class, "obtain");
  }

  private static ActivityLifecycleItem pause() {
    return Hidden.call(PauseActivityItem.class, "obtain", false, Chance.percent(50));
  }

  private static void send(
      IBinder token, ClientTransactionItem item, ActivityLifecycleItem finalState) {
    ClientTransaction transaction = ClientTransaction.obtain(SystemServer.client(), token);
    if (item != null) transaction.addCallback(item);
    transaction.setLifecycleStateRequest(finalState);
    Hidden.call(SystemServer.client(), "scheduleTransaction", transaction);
  }
}
