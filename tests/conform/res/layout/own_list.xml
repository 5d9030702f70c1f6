<ListView xmlns:android="http://schemas.android.com/apk/res/android" android:id="@android:id/list" style="@style/Block" />
