package conform.app.platform;

import static conform.driver.Chance.*;

import android.os.Bundle;
import android.preference.Preference;
import android.preference.PreferenceFragment;
import conform.app.R;
import conform.driver.Action;

public class Settings extends PreferenceFragment {
  @Override
  public void onCreate(Bundle state) {
    super.onCreate(state);
    addPreferencesFromResource(R.xml.settings);
    listen(findPreference("box"), new FragmentCalls(this));
  }

  public static void listen(Preference preference, Action actor) {
    preference.setOnPreferenceClickListener(clicked -> respond(actor));
    preference.setOnPreferenceChangeListener((changed, value) -> respond(actor));
  }

  private static boolean respond(Action actor) {
    react(actor);
    return percent(50);
  }
}
