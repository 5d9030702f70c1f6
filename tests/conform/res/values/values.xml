<resources>
  <string name="word">word</string>
  <style name="Plain" parent="android:Theme.Material.NoActionBar" />
  <style name="Compatible" parent="Theme.AppCompat.NoActionBar">
    <item name="preferenceTheme">@style/PreferenceThemeOverlay</item>
  </style>
  <style name="Television" parent="Theme.Leanback.Onboarding" />
  <style name="Column">
    <item name="android:layout_width">match_parent</item>
    <item name="android:layout_height">wrap_content</item>
    <item name="android:orientation">vertical</item>
  </style>
  <style name="Row">
    <item name="android:layout_width">match_parent</item>
    <item name="android:layout_height">30dp</item>
  </style>
  <style name="Block" parent="Row">
    <item name="android:layout_height">90dp</item>
  </style>
</resources>
