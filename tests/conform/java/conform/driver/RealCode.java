package conform.driver;

import java.lang.reflect.Method;
import java.util.Set;
import java.util.regex.Pattern;
import javax.annotation.Priority;
import org.robolectric.internal.bytecode.Interceptors;
import org.robolectric.internal.bytecode.ShadowMap;
import org.robolectric.internal.bytecode.ShadowWrangler;
import org.robolectric.sandbox.ShadowMatcher;

/**
 * A plug-in of Robolectric that takes its shadows off the code that rules speak of, and reports
 * each other one in use.
 */
@Priority(1)
public final class RealCode extends ShadowWrangler {
  private static final Pattern REAL =
      Pattern.compile(
          String.join(
              "|",
              "android\\.(widget|preference|animation|service|accessibilityservice)\\..*",
              "android\\.app\\.(Activity|\\w*Dialog|\\w*Service|job\\.JobService|Instrumentation)[.$].*",
              "android\\.app\\.Activity(Task)?Manager\\.getService",
              "android\\.app\\.ContextImpl\\.(\\w*egisterReceiver\\w*|\\w*[bB]ind\\w*Service\\w*|startActivity)",
              "android\\.content\\.(BroadcastReceiver|ContentProvider|ContextWrapper)[.$].*",
              "android\\.hardware\\.SensorManager\\..*",
              "android\\.media\\.Media(Player|Router)[.$].*",
              "android\\.os\\.(AsyncTask|CountDownTimer)[.$].*",
              "android\\.view\\.(View|ViewGroup|SurfaceView|Window|ContextThemeWrapper)\\..*",
              "android\\.view\\.WindowManagerImpl\\.(add|remove)View\\w*",
              "com\\.android\\.internal\\.policy\\..*"));

  /** These only inform the system or native code, and fail under Robolectric. */
  private static final Set<String> SKIPPED =
      Set.of(
          "android.app.ActivityThread.reportSizeConfigurations",
          "android.view.Surface.forceScopedDisconnect");

  public RealCode(ShadowMap shadows, ShadowMatcher matcher, Interceptors interceptors) {
    super(shadows, matcher, interceptors);
  }

  @Override
  protected Method pickShadowMethod(Class<?> owner, String name, Class<?>[] parameters) {
    String method = owner.getName() + "." + name;
    if (REAL.matcher(method).matches()) return CALL_REAL_CODE;
    if (SKIPPED.contains(method)) return DO_NOTHING_METHOD;
    Method shadow = super.pickShadowMethod(owner, name, parameters);
    if (shadow != CALL_REAL_CODE) Main.tell("shadow", method);
    return shadow;
  }
}
