package conform.app.androidx;

import static conform.driver.Chance.*;

import android.os.Bundle;
import androidx.preference.Preference;
import androidx.preference.PreferenceFragmentCompat;
import conform.app.R;

public class Settings extends PreferenceFragmentCompat {
  private final FragmentCalls calls = new FragmentCalls(this);

  @Override
  public void onCreatePreferences(Bundle state, String root) {
    addPreferencesFromResource(R.xml.settings);
    Preference box = findPreference("box");
    box.setOnPreferenceClickListener(clicked -> respond());
    box.setOnPreferenceChangeListener((changed, value) -> respond());
  }

  private boolean respond() {
    react(calls);
    return percent(50);
  }
}
