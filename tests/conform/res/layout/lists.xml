<LinearLayout xmlns:android="http://schemas.android.com/apk/res/android" style="@style/Column">
  <conform.app.Badge android:id="@+id/badge" style="@style/Row" />
  <ListView android:id="@+id/list" style="@style/Block" />
  <Spinner android:id="@+id/spinner" style="@style/Row" />
</LinearLayout>
