<?php
// Items
$triplify['db'] = new PDO('sqlite:x'); /* never opened */
$triplify['namespaces'] = ['v' => 'http://example.org/pièce#']; # one
$triplify["queries"] = array(
  'item' => array("SELECT id, name AS 'v:name' " . 'FROM item', "SELECT id, \"id\" AS 'v:id' FROM item"),
);
?>
