<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="conform.app">
  <uses-sdk android:minSdkVersion="29" android:targetSdkVersion="29" />
  <application />
</manifest>
