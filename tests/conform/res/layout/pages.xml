<LinearLayout xmlns:android="http://schemas.android.com/apk/res/android" style="@style/Column">
  <conform.app.Badge android:id="@+id/badge" style="@style/Row" />
  <androidx.recyclerview.widget.RecyclerView android:id="@+id/recycler" style="@style/Block" />
  <androidx.viewpager.widget.ViewPager android:id="@+id/pager" style="@style/Row" />
</LinearLayout>
