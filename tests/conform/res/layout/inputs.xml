<LinearLayout xmlns:android="http://schemas.android.com/apk/res/android" style="@style/Column">
  <conform.app.Badge android:id="@+id/badge" style="@style/Row" />
  <EditText android:id="@+id/text" style="@style/Row" />
  <SeekBar android:id="@+id/slider" style="@style/Row" />
  <SurfaceView android:id="@+id/surface" style="@style/Row" />
</LinearLayout>
