Grüße ${word}
<k:if test="true">  </k:if>${seven}   ${seven}
