package conform.driver;

import static org.robolectric.util.ReflectionHelpers.*;

import android.app.*;
import android.content.*;
import android.os.*;
import android.view.*;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.*;
import org.robolectric.shadows.ShadowChoreographer;
import org.robolectric.shadows.ShadowWindowManagerGlobal;

/**
 * The other end of the app's Binder calls. It only takes notes: the app's side of each call is the
 * platform's code.
 */
final class SystemServer {
  record Request(IBinder activity, String who, int code) {}

  /** The activities that may have windows. */
  static final Set<IBinder> tokens = new HashSet<>();

  static final Set<IBinder> finishing = new HashSet<>();
  static final List<Request> requests = new ArrayList<>();

  /** These two keep what has been unregistered, since a message may have been on its way. */
  static final List<IIntentReceiver> receivers = new ArrayList<>();

  static final List<IServiceConnection> connections = new ArrayList<>();
  static final List<IBinder> binders = new ArrayList<>();
  static final List<IContentProvider> providers = new ArrayList<>();

  private SystemServer() {}

  static ActivityThread process() {
    return ActivityThread.currentActivityThread();
  }

  static IApplicationThread client() {
    return callInstanceMethod(process(), "getApplicationThread");
  }

  static void install() throws ClassNotFoundException {
    setField(
        getStaticField(ActivityManager.class, "IActivityManagerSingleton"),
        "mInstance",
        Hidden.standIn(IActivityManager.class, SystemServer::answer));
    setField(
        getStaticField(ActivityTaskManager.class, "IActivityTaskManagerSingleton"),
        "mInstance",
        Hidden.standIn(IActivityTaskManager.class, SystemServer::answer));
    Instrumentation instrumentation = new Instrumentation();
    Hidden.call(instrumentation, "basicInit", process());
    setField(process(), "mInstrumentation", instrumentation);
    setField(
        process(), "mProfiler", Hidden.make(Class.forName("android.app.ActivityThread$Profiler")));

    IWindowSession windows = WindowManagerGlobal.getWindowSession();
    setStaticField(
        ShadowWindowManagerGlobal.class,
        "windowSession",
        Hidden.standIn(
            IWindowSession.class,
            (method, arguments) -> {
              if (method.getName().startsWith("addToDisplay")
                  && lacksToken(Hidden.first(WindowManager.LayoutParams.class, arguments)))
                return WindowManagerGlobal.ADD_BAD_APP_TOKEN;
              try {
                return method.invoke(windows, arguments);
              } catch (ReflectiveOperationException error) {
                throw new IllegalStateException(error);
              }
            }));
    ShadowChoreographer.setPaused(true);
    ShadowChoreographer.setFrameDelay(Duration.ofMillis(16));
  }

  static void forget() {
    List.of(tokens, finishing, requests, receivers, connections, binders, providers)
        .forEach(Collection::clear);
  }

  /** A broadcast, or news of a service that the app has bound. */
  static void notifyApp() throws Exception {
    if (!receivers.isEmpty() && Chance.percent(50)) {
      Hidden.call(
          client(), "scheduleRegisteredReceiver", Chance.recent(receivers), new Intent("news"));
    } else if (!connections.isEmpty()) {
      IServiceConnection connection = Chance.recent(connections);
      IBinder service = Chance.percent(70) ? new Binder() : null;
      boolean dead = Chance.percent(10) && service == null;
      connection.connected(new ComponentName("other", "Remote"), service, dead);
    }
  }

  private static boolean lacksToken(WindowManager.LayoutParams window) {
    return window.type <= WindowManager.LayoutParams.LAST_APPLICATION_WINDOW
        && !tokens.contains(window.token);
  }

  private static Object answer(Method method, Object[] arguments) {
    switch (method.getName()) {
      case "getActivityClientController" -> {
        return Hidden.standIn(method.getReturnType(), SystemServer::answer);
      }
      case "finishActivity" -> {
        finishing.add((IBinder) arguments[0]);
        return true;
      }
      case "bindIsolatedService", "bindServiceInstance" -> {
        connections.add(Hidden.first(IServiceConnection.class, arguments));
        return 1;
      }
      case "startActivity" -> {
        int token = List.of(method.getParameterTypes()).indexOf(IBinder.class);
        if ((int) arguments[token + 2] >= 0)
          requests.add(
              new Request(
                  (IBinder) arguments[token],
                  (String) arguments[token + 1],
                  (int) arguments[token + 2]));
      }
      case "activityDestroyed" -> tokens.remove(arguments[0]);
      case "registerReceiver", "registerReceiverWithFeature" ->
          Optional.ofNullable(Hidden.first(IIntentReceiver.class, arguments))
              .ifPresent(receivers::add);
      case "publishService" -> Optional.ofNullable((IBinder) arguments[2]).ifPresent(binders::add);
      case "publishContentProviders" ->
          ((List<?>) arguments[1])
              .forEach(each -> providers.add(((ContentProviderHolder) each).provider));
      default -> {}
    }
    return null;
  }
}
