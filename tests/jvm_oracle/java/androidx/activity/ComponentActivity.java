package androidx.activity;

import android.app.Activity;
import androidx.lifecycle.LifecycleOwner;
import androidx.lifecycle.ViewModelStoreOwner;

public class ComponentActivity extends Activity implements LifecycleOwner, ViewModelStoreOwner {}
