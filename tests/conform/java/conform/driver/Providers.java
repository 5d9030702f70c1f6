package conform.driver;

import static org.robolectric.util.ReflectionHelpers.getField;

import android.content.*;
import android.content.pm.ProviderInfo;
import android.net.Uri;
import android.os.Build;
import conform.app.Store;
import java.util.List;
import org.robolectric.RuntimeEnvironment;

/**
 * Has ActivityThread install a provider, and calls the binder that it publishes, from another
 * thread.
 */
final class Providers implements Scenario {
  private static final String AUTHORITY = "conform";

  private final Context context = RuntimeEnvironment.getApplication();

  Providers() {
    ProviderInfo info = new ProviderInfo();
    info.applicationInfo = context.getApplicationInfo();
    info.packageName = context.getPackageName();
    info.name = Store.class.getName();
    info.authority = AUTHORITY;
    Hidden.call(SystemServer.client(), "scheduleInstallProvider", info);
  }

  @Override
  public void step() {
    if (SystemServer.providers.isEmpty()) return;
    String method =
        Chance.among(
            List.of(
                "query",
                "insert",
                "update",
                "delete",
                "getType",
                "bulkInsert",
                "openFile",
                "call"));
    Object caller =
        Build.VERSION.SDK_INT > 30 ? context.getAttributionSource() : context.getPackageName();
    Workers.elsewhere(
        () ->
            Hidden.call(
                SystemServer.providers.get(0),
                method,
                caller,
                AUTHORITY,
                "read",
                Uri.parse("content://" + AUTHORITY),
                new ContentValues(),
                new ContentValues[0]));
  }

  @Override
  public void end() {
    Run.settle();
    for (String table : List.of("mProviderMap", "mLocalProviders", "mLocalProvidersByName"))
      Hidden.call(getField(SystemServer.process(), table), "clear");
  }
}
