<LinearLayout xmlns:android="http://schemas.android.com/apk/res/android" style="@style/Column">
  <LinearLayout android:id="@+id/container" style="@style/Column" />
</LinearLayout>
