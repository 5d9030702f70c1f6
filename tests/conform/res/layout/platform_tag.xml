<LinearLayout xmlns:android="http://schemas.android.com/apk/res/android" style="@style/Column">
  <fragment android:id="@+id/tagged" style="@style/Column" android:name="conform.app.platform.Page" />
  <LinearLayout android:id="@+id/container" style="@style/Column" />
</LinearLayout>
