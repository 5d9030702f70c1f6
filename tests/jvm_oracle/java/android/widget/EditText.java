package android.widget;

public class EditText extends TextView {
  @Override public void use() { setText("typed"); }
}
