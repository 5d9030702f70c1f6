package demo;

import java.awt.event.ActionEvent;
import java.awt.event.ActionListener;
import java.text.DateFormat;
import java.util.Date;
import javax.swing.JFrame;
import javax.swing.JLabel;
import javax.swing.SwingUtilities;
import javax.swing.Timer;

public class Clock extends JLabel {
  private DateFormat format;

  private final Timer timer = new Timer(1000, new ActionListener() {
    @Override
    public void actionPerformed(ActionEvent event) {
      setText(format.format(new Date()));
    }
  });

  @Override
  public void addNotify() {
    super.addNotify();
    format = DateFormat.getTimeInstance();
    timer.start();
  }

  @Override
  public void removeNotify() {
    format = null;
    super.removeNotify();
  }

  public static void main(String[] arguments) {
    SwingUtilities.invokeLater(() -> {
      JFrame window = new JFrame();
      window.add(new Clock());
      window.setVisible(true);
    });
  }
}
