<LinearLayout xmlns:android="http://schemas.android.com/apk/res/android" style="@style/Column">
  <conform.app.Badge android:id="@+id/badge" style="@style/Row" />
  <Button android:id="@+id/button" style="@style/Row" />
  <CheckBox android:id="@+id/box" style="@style/Row" />
  <View android:id="@+id/declared" style="@style/Row" android:onClick="onDeclaredClick" />
  <View android:id="@+id/bound" style="@style/Row" />
</LinearLayout>
