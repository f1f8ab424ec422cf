<%@ page isELIgnored="true" %>${seven} \${seven}
