package conform.app.platform;

import android.app.*;
import conform.app.R;

/** The counterpart of AndroidX's dialect. */
final class Dialect {
  static final int TAG_LAYOUT = R.layout.platform_tag;

  static class Base extends Activity {}

  private Dialect() {}

  static FragmentManager manager(Host host) {
    return host.getFragmentManager();
  }

  static FragmentManager manager(Fragment fragment) {
    return fragment.getFragmentManager();
  }

  static void register(Object screen) {}

  static void showNow(Sheet sheet, FragmentManager manager) {}

  static void configure(FragmentTransaction transaction, Fragment fragment) {}

  static void act(Object screen) {}
}
