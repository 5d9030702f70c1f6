<PreferenceScreen xmlns:android="http://schemas.android.com/apk/res/android">
  <Preference android:key="plain" android:persistent="false" android:title="@string/word" />
  <CheckBoxPreference android:key="box" android:persistent="false" android:title="@string/word" />
</PreferenceScreen>
