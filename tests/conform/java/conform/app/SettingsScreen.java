package conform.app;

import android.os.Bundle;
import android.preference.PreferenceActivity;
import conform.app.platform.Settings;

public class SettingsScreen extends PreferenceActivity {
  @Override
  protected void onCreate(Bundle state) {
    super.onCreate(state);
    addPreferencesFromResource(R.xml.settings);
    Settings.listen(findPreference("box"), new ActivityCalls(this));
  }
}
