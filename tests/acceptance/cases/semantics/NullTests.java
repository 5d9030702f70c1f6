package demo;

import android.app.Activity;
import android.text.TextUtils;
import java.util.Objects;

/** A library's test for null guards a dereference as the app's own would, and no further. */
public class NullTests extends Activity {
  private String query;
  private String other;

  @Override protected void onStart() { query = getPackageName(); }

  @Override protected void onStop() { query = null; }

  @Override public void onLowMemory() {
    if (!TextUtils.isEmpty(query)) query.length(); //? refuted
    if (Objects.nonNull(query)) query.length(); //? refuted
    if (!Objects.isNull(query)) query.length(); //? refuted
    if ("all".equals(query)) query.length(); //? refuted
    if (Objects.equals(query, "all")) query.length(); //? refuted
  }

  @Override public void onTrimMemory(int level) {
    if (level == 1 && TextUtils.isEmpty(query)) query.length(); //? replayed(onTrimMemory)
    if (level == 2 && !"all".equals(query)) query.length(); //? replayed(onTrimMemory)
    if (level == 3 && Objects.equals(query, other)) query.length(); //? replayed(onTrimMemory)
  }
}
